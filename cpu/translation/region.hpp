#pragma once

#include <array>
#include <map>

#include "cpu/processor.hpp"

namespace s305 {

// How the word in a cell has changed under its translations.
struct Fickleness {
    bool in_address = false;
    std::uint8_t in_form = 0;  // how often
};
using FicklenessMap = std::array<Fickleness, core_size>;

// The instructions that can be reached from one cell without leaving its neighbourhood. They are translated
// together, so that jumps between them are the host's own.
struct Region {
    static constexpr unsigned reach = 96;

    struct Step {
        Word word;
        bool has_live_address = false;  // its address is taken from core at each run
        bool begins_a_block = false;

        [[nodiscard]] OperandUse use() const { return operand_uses[opcode_of(word)]; }
        [[nodiscard]] bool ends_a_block() const { return use().jumps || use().calls; }
        [[nodiscard]] bool has_fixed_operand() const {
            return !has_live_address && !has_flag(word, substitute_flag);
        }
        // Where it jumps to, if its operand is fixed.
        [[nodiscard]] Address target() const { return address_of(word) + (use().calls ? 1 : 0); }
        // A shift by an operand that is not fixed is given its longest time.
        [[nodiscard]] int inner_cycles() const;
        [[nodiscard]] int cycles() const;
    };

    // Empty if that cell cannot be translated.
    static Region from(Address first, const Core& core, const FicklenessMap& fickleness, bool is_followed);

    std::map<unsigned, Step> steps;  // by cell
};

}  // namespace s305
