#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "assembler/statement.hpp"
#include "isa/image.hpp"

namespace s305::assembler {

struct Value {
    std::int64_t number = 0;
    bool relative = false;  // counted from the program's first cell
};

// The result, or why there is none. A unary operator takes `right` alone.
std::variant<Value, std::string> calculate(Op op, Value left, Value right);

// A value in its place in a word.
struct Filling {
    Word bits;
    Relocation relocation = Relocation::none;

    friend bool operator==(const Filling&, const Filling&) = default;
};

// The value as it fills the field, or why it does not fit. For a pooled field, this is the pooled cell.
std::variant<Filling, std::string> fit(Value value, Field field);

}  // namespace s305::assembler
