#pragma once

#include <asmjit/x86.h>

#include <functional>
#include <vector>

#include "cpu/translation/region.hpp"

namespace s305::x86_code {

namespace x86 = asmjit::x86;

// What translated code keeps in the host's registers. A call keeps them all.
inline constexpr auto processor_register = x86::rbx;
inline constexpr auto entries_register = x86::rbp;
inline constexpr auto la_register = x86::r12d;
inline constexpr auto ra_register = x86::r13d;
inline constexpr auto meter_register = x86::r14;
inline constexpr auto jump_count_register = x86::r15;
// An effective address that is not fixed.
inline constexpr auto operand_register = x86::esi;

// Where a processor's parts lie.
class Places {
public:
    explicit Places(const Processor& whole) : processor{whole} {}

    template <class Part>
    [[nodiscard]] x86::Mem of(const Part& part) const {
        const auto offset = reinterpret_cast<const char*>(&part) - reinterpret_cast<const char*>(&processor);
        return x86::ptr(processor_register, static_cast<std::int32_t>(offset), sizeof part);
    }
    [[nodiscard]] x86::Mem of_cell(Address cell) const { return of(processor.core.cells()[cell.value()]); }
    [[nodiscard]] x86::Mem of_operand() const {
        x86::Mem cell = of_cell({});
        cell.setIndex(operand_register.r64(), 2);
        return cell;
    }

    const Processor& processor;
};

// Writes what one instruction does to registers and core; Effects is the reference. An instruction that is
// not named here is done by a call of that.
class EffectWriter {
public:
    // `later` gets the rare cases, which go behind all else.
    EffectWriter(x86::Assembler& code, const Places& places, const Region::Step& step,
                 std::vector<std::function<void()>>& later);

    // It goes to `refused`, with nothing changed, for a protected cell.
    void write(const std::function<asmjit::Label()>& refused);
    // Of a jump: it goes to that label unless the condition holds.
    void write_condition(const asmjit::Label& otherwise);

private:
    bool write_arithmetic();
    bool write_shift();
    bool write_store(const std::function<asmjit::Label()>& refused);
    void write_call(const std::function<asmjit::Label()>& refused);
    void divide();
    void extend(const x86::Gp& word);
    void load_signed(const x86::Gp& into);
    void load_address_word(const x86::Gp& into);
    void check_overflow();
    void join_both();
    void split_both();

    x86::Assembler& code_;
    const Places& places_;
    Region::Step step_;
    std::vector<std::function<void()>>& later_;
    unsigned opcode_;
    x86::Gp accumulator_;
    x86::Mem overflow_;
    x86::Mem cell_;
};

}  // namespace s305::x86_code
