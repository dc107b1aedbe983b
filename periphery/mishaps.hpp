#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "periphery/element.hpp"

namespace s305 {

inline constexpr std::string_view line_was_cut = "the line was too long and was cut";

// Counts one kind of damage to the input, and keeps where it first happened.
struct Mishaps {
    std::int64_t count = 0;
    std::string first_place;

    void note(const std::string& place, std::int64_t more = 1);
    void add_notice(Notices& notices, std::string_view what_happened, std::string_view thing) const;
    void visit(StateVisitor& state);
};

}  // namespace s305
