#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "isa/word.hpp"

namespace s305::assembler {

// digits × 10^exponent
struct Decimal {
    bool negative = false;
    std::string digits;
    std::int64_t exponent = 0;
};

// The mantissa and the exponent word of the nearest floating number; a tie goes to the even mantissa.
// Zero if it is too small for the exponent, as in the central unit. None if it is too large.
std::optional<std::array<Word, 2>> floating_words(Decimal number);

}  // namespace s305::assembler
