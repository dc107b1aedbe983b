#pragma once

#include <array>
#include <cstdint>

#include "isa/word.hpp"
#include "kernel/state.hpp"

namespace s305 {

// The processor of a PDP-8 with 4096 words and no extended arithmetic. Where the models differ, it is an 8/E.
class Pdp8 {
public:
    using Word12 = Bits<12>;
    using Memory = std::array<Word12, 4096>;
    static constexpr Cycles iot_time{3};

    class Devices {
    public:
        virtual ~Devices() = default;
        // True to skip.
        virtual bool transfer(Word12 instruction, Word12& ac) = 0;
    };

    // Performs one instruction, or takes the interrupt that is requested. Its memory has the 305's cycle.
    Cycles step(Devices& devices, bool is_interrupt_requested);
    // Where the instruction in that cell jumps to, if it is a direct JMP.
    [[nodiscard]] std::optional<Word12> jump_in(Word12 cell) const;

    void visit(StateVisitor& state);

    Memory memory{};
    Word12 pc;
    Word12 ac;
    Word12 mq;
    bool link = false;
    Word12 switches;
    bool is_halted = false;
    bool takes_interrupts = false;

private:
    Cycles refer_to_memory(Word12 instruction, Word12 place);
    void transfer(Devices& devices, Word12 instruction);
    void operate(unsigned bits, Word12 place);
    void rotate(unsigned bits, Word12 place);
    void skip_on_condition(unsigned bits);
    void move_quotient(unsigned bits);
    void skip() { pc = Word12{pc.value() + 1}; }
    // The link is bit 12.
    [[nodiscard]] unsigned linked() const { return ac.value() | (link ? 010000 : 0); }
    void set_linked(unsigned value);

    bool follows_ion_ = false;
};

}  // namespace s305
