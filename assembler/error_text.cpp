#include "assembler/error_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "assembler/characters.hpp"
#include "isa/text_code.hpp"

namespace s305::assembler {
namespace {

// In characters. A longer line is cut to a window round the caret.
constexpr std::size_t window_width = 120;
constexpr std::size_t window_lead = 60;
// Of a deep chain of macros and includes, this many steps are shown at each end.
constexpr std::size_t steps_at_each_end = 4;

// The columns that a terminal gives it: none for an accent, two for the scripts of East Asia and for emoji.
std::size_t width_of(char32_t character) {
    const auto within = [character](char32_t first, char32_t last) {
        return character >= first && character <= last;
    };
    if (within(0x300, 0x36F) || within(0x200B, 0x200F) || within(0xFE00, 0xFE0F) || character == 0xFEFF) {
        return 0;
    }
    const bool wide = within(0x1100, 0x115F) || within(0x2E80, 0xA4CF) || within(0xAC00, 0xD7A3) ||
                      within(0xF900, 0xFAFF) || within(0xFF00, 0xFF60) || within(0x1F300, 0x1FAFF) ||
                      within(0x20000, 0x3FFFD);
    return wide ? 2 : 1;
}

// Tabs are copied into the caret's line, so it lines up at any tab width.
std::string marks_under(std::string_view shown, std::size_t first, std::size_t count) {
    std::string marks;
    for (std::size_t index = 0; index < first && !shown.empty(); ++index) {
        const char32_t character = take_character(shown);
        marks.append(width_of(character), character == '\t' ? '\t' : ' ');
    }
    std::size_t width = 0;
    for (std::size_t index = 0; index < count && !shown.empty(); ++index) {
        width += width_of(take_character(shown));
    }
    return marks + '^' + std::string(std::max<std::size_t>(width, 1) - 1, '~');
}

std::string excerpt(const Line& line, Span span, std::size_t before) {
    const std::size_t length = count_characters(span.in(line.plain).substr(0, 4 * window_width));
    const std::size_t skipped = before + window_lead / 2 > window_width ? before - window_lead : 0;
    const std::string_view lead = skipped > 0 ? "..." : "";
    const std::string shown =
        std::string{lead} +
        printable(line.text.substr(bytes_of_characters(line.text, skipped)), window_width);
    const std::size_t caret = before - skipped;
    return shown + '\n' + marks_under(shown, lead.size() + caret, std::min(length, window_width - caret)) +
           '\n';
}

std::string heading(const SourcePosition& position, std::string_view kind, std::string_view message) {
    return fmt::format("{}:{}:{}: {}: {}\n", printable(position.file), position.line, position.column, kind,
                       message);
}

std::string passage(Place place, std::string_view kind, std::string_view message, const SourceLines& lines) {
    const SourcePosition position = lines.position_of(place);
    return heading(position, kind, message) + excerpt(lines[place.line], place.span, position.column - 1);
}

// The first thing on the line; the search is bounded, since a line may be all blanks for a megabyte.
Place start_of(LineId line, const SourceLines& lines) {
    const std::size_t first = lines[line].plain.substr(0, window_width).find_first_not_of(" \t");
    const auto at = static_cast<std::uint32_t>(first == std::string_view::npos ? 0 : first);
    return {line, {at, at}};
}

// What goes wrong in a macro of the library comes from its use, and mostly from an argument.
Place place_to_blame(Place place, const SourceLines& lines) {
    LineId line = place.line;
    while (lines.in_library(line) && lines.route_of(line).by == Route::By::macro) {
        line = lines.route_of(line).from;
    }
    if (line == place.line || lines.in_library(line)) {
        return place;
    }
    const std::string_view culprit = lines.text_at(place);
    const std::string_view use = lines[line].plain.substr(0, lines[line].plain.find(';'));
    const std::size_t at = culprit.empty() ? std::string_view::npos : use.rfind(culprit);
    if (at == std::string_view::npos) {
        return start_of(line, lines);
    }
    return {line, {static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(at + culprit.size())}};
}

}  // namespace

Diagnostic diagnostic_of(const Error& error, const SourceLines& lines) {
    const Place place = place_to_blame(error.place, lines);
    Diagnostic diagnostic{.position = lines.position_of(place),
                          .message = error.message,
                          .rendered = passage(place, "error", error.message, lines)};
    std::vector<Route> routes;
    for (Route route = lines.route_of(place.line); route.by != Route::By::start;
         route = lines.route_of(route.from)) {
        routes.push_back(route);
        diagnostic.reached_from.push_back(lines.position_of(start_of(route.from, lines)));
    }
    for (std::size_t step = 0; step < routes.size(); ++step) {
        const Route& route = routes[step];
        if (step >= steps_at_each_end && step + steps_at_each_end < routes.size()) {
            if (step == steps_at_each_end) {
                diagnostic.rendered +=
                    heading(diagnostic.reached_from[step], "note",
                            fmt::format("and through {} more", routes.size() - 2 * steps_at_each_end));
            }
        } else if (route.by == Route::By::macro) {
            diagnostic.rendered += passage(start_of(route.from, lines), "note",
                                           "in macro " + in_quotes(route.macro) + ", used here", lines);
        } else {
            diagnostic.rendered += heading(diagnostic.reached_from[step], "note", "included from here");
        }
    }
    if (error.note) {
        diagnostic.rendered += passage(error.note->place, "note", error.note->message, lines);
    }
    return diagnostic;
}

}  // namespace s305::assembler
