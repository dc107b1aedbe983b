#include "periphery/signals/csv_rows.hpp"

#include <algorithm>

#include "periphery/signals/number_text.hpp"

namespace s305 {
namespace {

constexpr std::size_t longest_cell = std::size_t{1} << 20;

// Adds a line's cells to the row, and returns whether it ends within quotes.
bool split(std::string_view line, char separator, bool quoted, Row& row) {
    for (std::size_t next = 0; next < line.size(); ++next) {
        const char character = line[next];
        std::string& cell = row.cells.back();
        if (character == '"' && quoted && line.substr(next + 1).starts_with('"')) {
            cell += line[++next];
        } else if (character == '"' && (quoted || trimmed_cell(cell).empty())) {
            // Text behind a closing quote must not run together with the cell into one number.
            const std::string_view behind = line.substr(next + 1, line.find(separator, next + 1) - next - 1);
            const bool runs_on = quoted && separator != blank_separator && !trimmed_cell(behind).empty();
            cell += runs_on ? "\"" : "";
            quoted = !quoted;
        } else if (quoted ||
                   (character != separator && (separator != blank_separator || character != '\t'))) {
            cell += character;
        } else if (separator == blank_separator && line.substr(next + 1, 1).find_first_of("([") == 0) {
            cell += ' ';  // a unit belongs to the heading before it
        } else if (separator != blank_separator || !cell.empty()) {
            row.cells.emplace_back();
        }
    }
    return quoted;
}

void tidy(Row& row) {
    for (std::string& cell : row.cells) {
        if (const std::string_view bare = trimmed_cell(cell); bare.size() != cell.size()) {
            cell = std::string{bare};
        }
    }
    while (!row.cells.empty() && row.cells.back().empty()) {
        row.cells.pop_back();
    }
}

}  // namespace

bool read_row(TextLines& lines, char separator, std::int64_t& next, std::int64_t end, Row& row) {
    std::string line;
    for (std::int64_t index = next; index < end && lines.read(index, line); next = index) {
        row.line = index++;
        // Spreadsheets write their own errors as #N/A or #DIV/0!, and those are no comments.
        const std::string_view bare = trimmed_cell(line);
        row.is_comment =
            bare.starts_with('#') && !bare.starts_with("#N/A") && !bare.starts_with("#NV") &&
            (bare.find(' ') != std::string_view::npos || bare.find_first_of("!?") == std::string_view::npos);
        row.cells.assign(1, {});
        bool quoted = split(row.is_comment ? bare.substr(1) : line, separator, false, row) && !row.is_comment;
        for (; quoted; quoted = split(' ' + line, separator, true, row)) {
            if (index == end) {
                return false;
            }
            if (row.cells.back().size() > longest_cell || !lines.read(index++, line)) {
                throw lines.wrong(row.line, "a quote that opens here is not closed");
            }
        }
        tidy(row);
        if (!row.cells.empty()) {
            next = index;
            return true;
        }
    }
    return false;
}

}  // namespace s305
