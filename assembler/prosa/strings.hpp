#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "assembler/statement.hpp"
#include "isa/word.hpp"

// What a string stands for. `string` is where it lies in the line, with its quotes.
namespace s305::assembler::prosa {

std::variant<std::vector<Teilwort>, Problem> six_bit_codes(std::string_view line, Span string);

enum class Bytes {
    ascii,
    upper_case,  // ASCII with its letters raised; `\xNN` stays as it is
};
std::variant<std::string, Problem> bytes_of(std::string_view line, Span string, Bytes kind = Bytes::ascii);

}  // namespace s305::assembler::prosa
