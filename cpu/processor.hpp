#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "cpu/cycle_window.hpp"
#include "cpu/guard.hpp"
#include "isa/instructions.hpp"
#include "isa/word.hpp"
#include "kernel/state.hpp"

namespace s305 {

class Core {
public:
    Word& operator[](Address cell) { return cells_[cell.value()]; }
    Word operator[](Address cell) const { return cells_[cell.value()]; }

    [[nodiscard]] const std::array<Word, core_size>& cells() const { return cells_; }

    // Elements, interrupts and the ORG use these, so that a debugger can see them do it.
    [[nodiscard]] Word read(Address cell) const {
        note(cell, false);
        return (*this)[cell];
    }
    void write(Address cell, Word word) {
        note(cell, true);
        (*this)[cell] = word;
    }
    // Null for none.
    void log_accesses_in(std::vector<Access>* log) { log_ = log; }

    // The address field of an instruction or a parameter, after substitution.
    [[nodiscard]] Address effective_address(Word word) const {
        return address_of(has_flag(word, substitute_flag) ? (*this)[address_of(word)] : word);
    }

    [[nodiscard]] bool is_protected(Address cell) const { return cell < protected_below_; }
    [[nodiscard]] Address protected_below() const { return protected_below_; }
    void protect_below(Address limit) { protected_below_ = limit; }

    // A run of Teilworte begins at the left of cell `first` and wraps round the core.
    [[nodiscard]] static Address cell_of_teilwort(Address first, std::int64_t index) {
        return first + index / teilworte_per_word;
    }
    [[nodiscard]] Teilwort teilwort(Address first, std::int64_t index) const {
        return teilwort_of((*this)[cell_of_teilwort(first, index)], place_of(index));
    }
    void set_teilwort(Address first, std::int64_t index, Teilwort value) {
        const Address cell = cell_of_teilwort(first, index);
        write(cell, with_teilwort((*this)[cell], place_of(index), value));
    }
    [[nodiscard]] Teilwort read_teilwort(Address first, std::int64_t index) const {
        return teilwort_of(read(cell_of_teilwort(first, index)), place_of(index));
    }

    void visit(StateVisitor& state);

private:
    static unsigned place_of(std::int64_t index) { return static_cast<unsigned>(index % teilworte_per_word); }

    void note(Address cell, bool writes) const {
        if (log_ != nullptr) [[unlikely]] {
            log(cell, writes);
        }
    }
    [[gnu::noinline]] void log(Address cell, bool writes) const;

    std::array<Word, core_size> cells_{};
    Address protected_below_;
    std::vector<Access>* log_ = nullptr;
};

struct Accumulator {
    std::int32_t value = 0;  // 25 bits, signed: bit 0 is the true sign
    bool overflow = false;

    [[nodiscard]] Word word() const { return Word{value}; }
    [[nodiscard]] bool bit0() const { return value < 0; }
    void load(Word word) { value = word.signed_value(); }
    void visit(StateVisitor& state);
};

struct Jump {
    Address from;
    Address to;

    friend bool operator==(const Jump&, const Jump&) = default;
};

// The last jumps taken, for the message about a fault. The real machine had none.
class JumpRing {
public:
    static constexpr std::uint32_t size = 16;

    void note(Jump jump) { jumps_[static_cast<std::size_t>(count_++) % size] = jump; }
    void note(Jump jump, std::int64_t times);
    [[nodiscard]] Jump newest() const { return jumps_[static_cast<std::size_t>(count_ - 1) % size]; }
    [[nodiscard]] const std::int64_t& count() const { return count_; }
    [[nodiscard]] const std::array<Jump, size>& ring() const { return jumps_; }
    // The newest first.
    [[nodiscard]] std::vector<Jump> jumps() const;
    void visit(StateVisitor& state);

private:
    std::array<Jump, size> jumps_{};
    std::int64_t count_ = 0;
};

using Exponent = Bits<14>;

// All that the ORG keeps of a program while another runs.
struct Registers {
    Address bz;
    Accumulator la;
    Accumulator ra;
    Exponent er;
    Channel selected;
    JumpRing jumps;

    void visit(StateVisitor& state);
};

// All that an instruction can see and change, elements aside.
struct Processor {
    Core core;
    Registers registers;
    bool condition_a = false;
    bool condition_b = false;
    Guard guard;
    CycleWindow* window = nullptr;  // while it runs in one

    // Whether the guard stops that instruction, which has the effective address `e`.
    [[nodiscard]] bool is_marked(Address cell, Word word, OperandUse use, bool substitutes, Address e) const {
        const int on_operand = (use.reads != 0 ? Guard::on_read : 0) | (use.writes ? Guard::on_write : 0);
        return ((guard[cell] & Guard::on_fetch) | (guard[e] & on_operand) |
                (use.reads == 2 ? guard[e + 1] & Guard::on_read : 0) |
                (substitutes ? guard[address_of(word)] & Guard::on_read : 0)) != 0;
    }
    // Whether that instruction touches a cell that the elements have in this window.
    [[nodiscard]] bool meets_elements(Address cell, Word word, OperandUse use, bool substitutes,
                                      Address e) const {
        const auto& is_theirs = window->is_theirs;
        return (is_theirs[cell.value()] | (use.reads != 0 || use.writes ? is_theirs[e.value()] : 0) |
                (use.reads == 2 ? is_theirs[(e + 1).value()] : 0) |
                (substitutes ? is_theirs[address_of(word).value()] : 0)) != 0;
    }
    // Tells the guard's call stack of a jump that was taken. True if it has returned to the guard's floor.
    [[gnu::noinline]] bool follow_jump(Address cell, Word word, Address target) const;

    void visit(StateVisitor& state);
};

}  // namespace s305
