#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "isa/spelling.hpp"

// Source text on its way into messages and listings.
namespace s305::assembler {

constexpr bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}
constexpr bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}
constexpr bool is_letter(char byte) {
    return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z');
}
constexpr bool is_name_part(char byte) {
    return is_letter(byte) || is_digit(byte) || byte == '_';
}
constexpr bool is_control(char32_t character) {
    return (character < ' ' && character != '\t') || character == 0x7F;
}

// The letters, digits and underscores that the text starts with.
std::string_view leading_word(std::string_view text);

std::size_t count_characters(std::string_view text);
// The bytes that the first `count` characters take.
std::size_t bytes_of_characters(std::string_view text, std::size_t count);

// With U+FFFD for each character that would act on a terminal. Past `most` characters it is cut, with "...".
std::string printable(std::string_view text, std::size_t most = std::string_view::npos);
// Printable, short and in single quotes.
std::string in_quotes(std::string_view text);
// The first character of the text, with its code point where its look may not tell.
std::string describe_character(std::string_view text);

}  // namespace s305::assembler
