#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// What a parser makes of a line. Nothing here belongs to one dialect.
namespace s305::assembler {

// Bytes of a line's plain text.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] bool empty() const { return begin == end; }
    [[nodiscard]] std::string_view in(std::string_view line) const { return line.substr(begin, end - begin); }
};

// `part` is a view into `line`.
inline Span span_of(std::string_view part, std::string_view line) {
    const auto begin = static_cast<std::uint32_t>(part.data() - line.data());
    return {begin, begin + static_cast<std::uint32_t>(part.size())};
}

// What is wrong with a line.
struct Problem {
    Span span;
    std::string message;
};

// clang-format off
enum class Op : std::uint8_t {
    number, name, here,
    negate, identity, invert, channel,
    multiply, divide, remainder, add, subtract, shift_left, shift_right,
    less, less_equal, greater, greater_equal, equal, unequal, bit_and, bit_xor, bit_or,
};
// clang-format on

constexpr bool is_unary(Op op) {
    return op >= Op::negate && op <= Op::channel;
}

struct Term {
    Op op = Op::number;
    Span span;               // of a name, this is the name
    std::int64_t value = 0;  // of a number
};

// In postfix order, so that no length of expression needs recursion.
struct Expression {
    std::vector<Term> terms;
    Span span;
};

// How the value of an expression goes into a word.
enum class Field : std::uint8_t {
    none,
    word,
    byte,
    address,
    pooled_word,     // the address of a pooled cell that holds it
    pooled_address,  // the address of a pooled cell that holds its address word
};

enum class Role : std::uint8_t { data, instruction, reserved, pooled };

// A word to be: the bits that the parser knows, and an expression for the rest.
struct WordPattern {
    std::uint32_t bits = 0;
    Role role = Role::data;
    Field field = Field::none;
    Expression operand;
};

// clang-format off
enum class Kind : std::uint8_t {
    nothing, words, definition, reserve, pool, name, start, origin, bare,
    include, macro, end_macro, macro_use, condition, otherwise, end_condition, repeat, end_repeat,
};
// clang-format on

struct Statement {
    std::vector<WordPattern> words;
    Expression value;         // of a definition, or of a directive that takes one
    std::string text;         // the program's name, or the file to include
    std::vector<Span> parts;  // a macro's name and parameters, its arguments, or where `text` stands
};

}  // namespace s305::assembler
