#pragma once

#include <string_view>

namespace s305 {

// Takes the decimal digits off the front of a text. There may be none.
constexpr std::string_view take_digits(std::string_view& text) {
    const std::string_view taken = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(taken.size());
    return taken;
}

}  // namespace s305
