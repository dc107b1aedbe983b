#pragma once

#include <optional>
#include <string>
#include <string_view>

// Numbers as spreadsheets write them. A decimal mark is '.' or ',', or 0 if it is not known.
namespace s305 {

// Also without no-break spaces at its ends.
std::string_view trimmed_cell(std::string_view cell);

// Nothing if it is no finite number with that mark. The other mark, blanks and apostrophes may group
// thousands.
std::optional<double> number_in(std::string_view cell, char decimal);

// With one mark or the other.
bool is_number(std::string_view cell);

// The mark with which alone this is a number, or 0.
char decimal_mark_shown_by(std::string_view cell);

}  // namespace s305
