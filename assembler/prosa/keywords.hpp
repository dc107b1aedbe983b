#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/statement.hpp"

namespace s305::assembler::prosa {

// What follows an operation.
// clang-format off
enum class Syntax : std::uint8_t {
    none, instruction, call, expression, numbers, octals, floats, text, chars, bytes,
    program_name, file_name, macro_heading, arguments,
};
// clang-format on

struct Operation {
    std::string_view name;
    Kind kind = Kind::nothing;
    Syntax syntax = Syntax::none;
    unsigned opcode = 0;
};

// A mnemonic, DZ, OZ, GK, MA, or a directive with its dot; in either case.
std::optional<Operation> find_operation(std::string_view word);
std::vector<std::string_view> operation_names();

bool is_reserved(std::string_view name);
std::string reserved_word_message(std::string_view name);

// For a word that other assemblers know, such as EQU: how PROSA says it.
std::optional<std::string_view> translation_of(std::string_view word);

}  // namespace s305::assembler::prosa
