#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/assembler.hpp"
#include "assembler/statement.hpp"

namespace s305::assembler {

// Lines are numbered in the order in which they are read, expansions included.
using LineId = std::uint32_t;

struct Place {
    LineId line = 0;
    Span span;
};

// How the assembler came to read a run of lines.
struct Route {
    enum class By : std::uint8_t { start, include, macro };
    By by = By::start;
    LineId from = 0;
    std::string_view macro;
};

struct Line {
    std::string_view text;   // as it is shown
    std::string_view plain;  // as it is parsed: character for character the same, without typography
    std::uint32_t file = 0;
    std::uint32_t number = 0;
    std::uint32_t route = 0;
    bool repeated = false;  // read again for a later turn of a repetition
};

// Every line of an assembly, kept for messages, the image and the listing.
class SourceLines {
public:
    std::uint32_t add_file(const SourceFile& file);
    std::uint32_t add_route(const Route& route);
    LineId add(const Line& line);
    // Only for a line that nothing refers to.
    void drop_last() { lines_.pop_back(); }
    // Gives made-up text the lifetime of the table.
    std::string_view keep(std::string_view text);

    [[nodiscard]] const Line& operator[](LineId id) const { return lines_[id]; }
    [[nodiscard]] LineId size() const { return static_cast<LineId>(lines_.size()); }
    [[nodiscard]] const std::vector<const SourceFile*>& files() const { return files_; }
    [[nodiscard]] const Route& route_of(LineId id) const { return routes_[lines_[id].route]; }
    [[nodiscard]] bool in_library(LineId id) const { return files_[lines_[id].file]->in_library; }
    // A line of a macro counts as the line that used the macro.
    [[nodiscard]] LineId outside_macros(LineId id) const;
    [[nodiscard]] std::string_view text_at(Place place) const {
        return place.span.in(lines_[place.line].plain);
    }
    [[nodiscard]] SourcePosition position_of(Place place) const;

private:
    std::vector<const SourceFile*> files_;
    std::deque<Route> routes_{Route{}};
    std::deque<Line> lines_;
    std::deque<std::string> kept_;
};

}  // namespace s305::assembler
