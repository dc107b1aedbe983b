#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "isa/word.hpp"

// The six-bit code. The papers do not give it; ours is ASCII - 32, so that zeroed core is blank.
namespace s305 {

inline constexpr Teilwort blank_code{0};
inline constexpr Teilwort unknown_code{'?' - ' '};
inline constexpr Teilwort section_code{32};
inline constexpr Teilwort new_line_code{62};
inline constexpr Teilwort end_mark{63};

// Takes the first character off UTF-8 text that is not empty. A damaged one gives U+FFFD.
char32_t take_character(std::string_view& text);

// Appends the codes for a character: upper case for lower, two letters for an umlaut or ß.
// Appends nothing and returns false if the code lacks it.
bool append_codes(char32_t character, std::vector<Teilwort>& codes);

// The character as UTF-8. The end mark gives nothing.
std::string_view character_of(Teilwort code);

}  // namespace s305
