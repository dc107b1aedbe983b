#pragma once

#include <string>
#include <vector>

#include "periphery/signals/text_lines.hpp"

namespace s305 {

// Its cells have no quotes and no blanks at their ends, and empty ones at its end are dropped.
struct Row {
    std::vector<std::string> cells;
    std::int64_t line = 0;
    bool is_comment = false;  // it began with '#', which is no part of its first cell

    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells.size() ? std::string_view{cells[column]} : std::string_view{};
    }
};

inline constexpr char no_separator = '\n';
inline constexpr char blank_separator = ' ';  // any run of blanks

// Reads the next row that is not empty, from line `next` on and before line `end`, and moves `next` behind
// it. A quoted cell may go over several lines (RFC 4180).
bool read_row(TextLines& lines, char separator, std::int64_t& next, std::int64_t end, Row& row);

}  // namespace s305
