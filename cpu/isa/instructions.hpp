#pragma once

#include <array>
#include <stdexcept>
#include <string_view>

#include "isa/provenance.hpp"
#include "isa/word.hpp"

namespace s305 {

// An instruction's cycles: first those on core, then the inner ones, which leave core to the elements.
struct Cost {
    int core = 1;
    int inner = 0;
    bool shifts = false;  // shift_cycles() more inner ones
    bool skips = false;   // one more on core if it skips
};

inline constexpr int substitution_cycles = 1;
inline constexpr int undefined_opcode_cycles = 1;

constexpr int shift_places(Address operand) {
    return operand.value() < 48 ? static_cast<int>(operand.value()) : 48;
}
constexpr int shift_cycles(Address operand) {
    return (shift_places(operand) + 3) / 4;
}

// What is not said is chosen.
struct InstructionProvenance {
    Provenance name = chosen;
    Provenance opcode = chosen;
    Provenance effect = chosen;
    Provenance cycles = chosen;
};

// What e is to an instruction. Watchpoints, traces, coverage and the disassembler go by it.
enum class OperandRole {
    number,   // a count, a code, a channel, or nothing
    address,  // of a cell that is not touched
    read,
    read_pair,  // that cell and the next
    written,
    changed,  // read and written
    jump,
    call,
};

struct Instruction {
    std::string_view name;
    unsigned opcode;
    OperandRole role;
    Cost cost;
    std::string_view meaning;  // e is the effective address, m the word there, A the accumulator named
    InstructionProvenance provenance;
};

// Pangritz prints the format of EA and EV. Their cycles are fitted to a measured supply of 12 µs.
inline constexpr InstructionProvenance element_instruction{
    .name = documented, .opcode = documented, .effect = documented, .cycles = chosen};

// The one list of instructions: the central unit, the assembler and the manual are made from it.
// clang-format off
inline constexpr auto instructions = [] { using enum OperandRole; return std::to_array<Instruction>({
    {"NOP", 000, address, {}, "nothing; `NOP x` serves as an address word",
     {.name = documented, .effect = inferred}},
    {"STP", 001, number, {}, "stop with code e; with `.`, wait for an interrupt", {.name = documented}},
    {"SPR", 002, jump, {}, "jump to e", {.name = documented}},
    {"UNT", 003, call, {.core = 2}, "call: put the return address into cell e, go on at e + 1",
     {.name = documented, .effect = inferred}},
    {"SGN", 004, jump, {}, "jump if bits 1-24 of A are zero", {.name = documented}},
    {"SUN", 005, jump, {}, "jump if bits 1-24 of A are not zero", {}},
    {"SAP", 006, jump, {}, "jump if A is plus or zero, by bit 0", {.name = documented}},
    {"SAM", 007, jump, {}, "jump if A is minus, by bit 0", {.name = documented}},
    {"SUL", 010, jump, {}, "jump if A's overflow flag is set, and clear it", {.name = documented}},
    {"SKU", 011, jump, {}, "jump if A's overflow flag is clear, and clear it", {.name = documented}},
    {"SPA", 012, jump, {}, "jump if the panel's condition A is on", {}},
    {"SPB", 013, jump, {}, "jump if the panel's condition B is on", {}},
    {"TEP", 014, read, {.core = 2}, "load m", {.name = documented}},
    {"TEM", 015, read, {.core = 2}, "load minus m; may overflow", {.name = documented}},
    {"TEL", 016, changed, {.core = 2}, "load m and clear the cell", {.name = documented}},
    {"TAS", 017, written, {.core = 2}, "store A", {.name = documented}},
    {"ADD", 020, read, {.core = 2}, "add m; may overflow", {.name = documented}},
    {"SUB", 021, read, {.core = 2}, "subtract m; may overflow", {.name = documented}},
    {"MLT", 022, read, {.core = 2, .inner = 8}, "multiply A by m: high half to LA, low half to RA",
     {.name = documented}},
    {"DIV", 023, read, {.core = 2, .inner = 12}, "divide LA and RA by m: quotient to RA, remainder to LA",
     {}},
    {"UND", 024, read, {.core = 2}, "A and m", {.name = documented}},
    {"ODR", 025, read, {.core = 2}, "A or m", {.name = documented}},
    {"UGL", 026, read, {.core = 2}, "A exclusive-or m", {.name = documented}},
    {"KPL", 027, number, {}, "invert every bit of A", {.name = documented}},
    {"VLL", 030, number, {.shifts = true}, "shift A left by e", {.name = documented}},
    {"VLR", 031, number, {.shifts = true}, "shift A right by e, zeros coming in", {.name = documented}},
    {"VAL", 032, number, {.shifts = true}, "shift A left by e; may overflow", {.name = documented}},
    {"VAR", 033, number, {.shifts = true}, "shift A right by e, keeping its sign", {.name = documented}},
    {"VDL", 034, number, {.shifts = true}, "shift LA and RA together left by e",
     {.name = documented, .effect = inferred}},
    {"VDR", 035, number, {.shifts = true}, "shift LA and RA together right by e, zeros coming in",
     {.name = documented}},
    {"VSE", 036, number, {.inner = 6}, "normalise A, lowering ER by the places shifted",
     {.name = documented}},
    {"EPR", 037, number, {.core = 2, .skips = true}, "select a channel; skip unless its element is busy",
     {.name = documented, .cycles = inferred}},
    {"LAP", 040, address, {}, "load the address word of e", {.name = documented}},
    {"ADA", 041, address, {}, "add the address word of e", {.name = documented}},
    {"SBA", 042, address, {}, "subtract the address word of e", {}},
    {"EHA", 043, changed, {.core = 3}, "raise the address in a cell by one, and load the cell",
     {.name = documented, .effect = inferred}},
    {"ENA", 044, changed, {.core = 3}, "lower the address in a cell by one, and load the cell",
     {.name = documented, .effect = inferred}},
    {"TEX", 045, read, {.core = 2}, "load ER from bits 1-14 of m", {}},
    {"TAX", 046, written, {.core = 2}, "store ER as an address word", {.name = documented}},
    {"ORG", 047, number, {}, "enter the ORG; undefined outside the ORG's own cells", {}},
    {"EA0", 050, number, {.core = 2}, "select a channel; hand its element 0 and e", element_instruction},
    {"EA1", 051, number, {.core = 2}, "select a channel; hand its element 1 and e", element_instruction},
    {"EA2", 052, number, {.core = 2}, "select a channel; hand its element 2 and e", element_instruction},
    {"EA3", 053, number, {.core = 2}, "select a channel; hand its element 3 and e", element_instruction},
    {"EA4", 054, number, {.core = 2}, "select a channel; hand its element 4 and e", element_instruction},
    {"EA5", 055, number, {.core = 2}, "select a channel; hand its element 5 and e", element_instruction},
    {"EA6", 056, number, {.core = 2}, "select a channel; hand its element 6 and e", element_instruction},
    {"EA7", 057, number, {.core = 2}, "select a channel; hand its element 7 and e", element_instruction},
    {"EV0", 060, number, {.core = 2}, "hand the selected element 0 and e", element_instruction},
    {"EV1", 061, number, {.core = 2}, "hand the selected element 1 and e", element_instruction},
    {"EV2", 062, number, {.core = 2}, "hand the selected element 2 and e", element_instruction},
    {"EV3", 063, number, {.core = 2}, "hand the selected element 3 and e", element_instruction},
    {"EV4", 064, number, {.core = 2}, "hand the selected element 4 and e", element_instruction},
    {"EV5", 065, number, {.core = 2}, "hand the selected element 5 and e", element_instruction},
    {"EV6", 066, number, {.core = 2}, "hand the selected element 6 and e", element_instruction},
    {"EV7", 067, number, {.core = 2}, "hand the selected element 7 and e", element_instruction},
    {"GAN", 070, read_pair, {.core = 3, .inner = 7}, "floating add", {}},
    {"GSN", 071, read_pair, {.core = 3, .inner = 7}, "floating subtract", {}},
    {"GMN", 072, read_pair, {.core = 3, .inner = 11}, "floating multiply", {}},
    {"GDN", 073, read_pair, {.core = 3, .inner = 19}, "floating divide", {}},
}); }();
// clang-format on

// Null for a name that is no mnemonic. Names are in upper case.
constexpr const Instruction* find_instruction(std::string_view name) {
    for (const Instruction& row : instructions) {
        if (row.name == name) {
            return &row;
        }
    }
    return nullptr;
}

// Null for an undefined opcode.
constexpr const Instruction* find_instruction(unsigned opcode) {
    for (const Instruction& row : instructions) {
        if (row.opcode == opcode) {
            return &row;
        }
    }
    return nullptr;
}

// Code names an instruction by its mnemonic, never by its number. A wrong name does not compile.
constexpr unsigned opcode_named(std::string_view name) {
    for (const Instruction& row : instructions) {
        if (row.name == name) {
            return row.opcode;
        }
    }
    throw std::invalid_argument("no such instruction");
}

constexpr Cost cost_of(unsigned opcode) {
    for (const Instruction& row : instructions) {
        if (row.opcode == opcode) {
            return row.cost;
        }
    }
    return {.core = undefined_opcode_cycles};
}

struct CycleRange {
    int least = 0;
    int most = 0;
};

// They differ if a skip or the length of a shift is only known in the run.
constexpr CycleRange cycle_range(Word word, bool is_relocated) {
    const Cost cost = cost_of(opcode_of(word));
    const bool substitutes = has_flag(word, substitute_flag);
    const int least = cost.core + cost.inner + (substitutes ? substitution_cycles : 0);
    if (cost.shifts && (substitutes || is_relocated)) {
        return {least, least + shift_cycles(Address{Address::mask})};
    }
    const int shift = cost.shifts ? shift_cycles(address_of(word)) : 0;
    return {least + shift, least + shift + (cost.skips ? 1 : 0)};
}

// What an instruction does with its effective address.
struct OperandUse {
    int reads = 0;  // so many cells, from there on
    bool writes = false;
    bool jumps = false;
    bool calls = false;
};

constexpr OperandRole role_of(unsigned opcode) {
    for (const Instruction& row : instructions) {
        if (row.opcode == opcode) {
            return row.role;
        }
    }
    return OperandRole::number;
}

constexpr OperandUse operand_use_of(unsigned opcode) {
    using enum OperandRole;
    const OperandRole role = role_of(opcode);
    return {.reads = role == read_pair ? 2 : (role == read || role == changed ? 1 : 0),
            .writes = role == written || role == changed || role == call,
            .jumps = role == jump,
            .calls = role == call};
}

// The same for an opcode that is not known when compiling.
inline constexpr auto operand_uses = [] {
    std::array<OperandUse, opcode_mask + 1> uses{};
    for (unsigned opcode = 0; opcode <= opcode_mask; ++opcode) {
        uses.at(opcode) = operand_use_of(opcode);
    }
    return uses;
}();

}  // namespace s305
