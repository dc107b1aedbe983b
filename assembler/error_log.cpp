#include "assembler/error_log.hpp"

#include <algorithm>
#include <utility>

#include "assembler/characters.hpp"
#include "assembler/error_text.hpp"
#include "assembler/limits.hpp"
#include "isa/spelling.hpp"

namespace s305::assembler {
namespace {

bool comes_before(Place left, Place right) {
    return std::pair{left.line, left.span.begin} < std::pair{right.line, right.span.begin};
}

}  // namespace

bool Speller::can_afford(std::string_view name, std::size_t candidates) {
    constexpr std::size_t work_to_start_comparing = 64;
    const std::size_t work = candidates * (name.size() * name.size() + work_to_start_comparing);
    if (work > work_left_) {
        return false;
    }
    work_left_ -= work;
    return true;
}

std::string Speller::suggestion(std::string_view name, std::span<const std::string_view> known) {
    const auto nearest = nearest_name(name, known);
    return nearest ? "; did you mean " + in_quotes(*nearest) + "?" : "";
}

void ErrorLog::add(Error error) {
    ++count_;
    if (last_shown_ && !comes_before(error.place, *last_shown_)) {
        return;
    }
    errors_.push_back(std::move(error));
    if (errors_.size() == 2 * most_errors_shown) {
        keep_first();
    }
}

void ErrorLog::add_fatal(Place place, std::string message) {
    if (!stopped_) {
        add(place, std::move(message));
    }
    stop();
}

void ErrorLog::keep_first() {
    std::stable_sort(errors_.begin(), errors_.end(), [](const Error& left, const Error& right) {
        return comes_before(left.place, right.place);
    });
    if (errors_.size() > most_errors_shown) {
        errors_.resize(most_errors_shown);
        last_shown_ = errors_.back().place;
    }
}

std::vector<Diagnostic> ErrorLog::take_diagnostics(const SourceLines& lines) {
    keep_first();
    Speller speller;
    std::vector<Diagnostic> diagnostics;
    for (Error& error : std::exchange(errors_, {})) {
        if (const auto advise = std::exchange(error.advise, nullptr)) {
            advise(error, speller);
        }
        Diagnostic diagnostic = diagnostic_of(error, lines);
        // A macro of the library may use one wrong argument several times.
        if (lines.in_library(error.place.line) && !diagnostics.empty() &&
            diagnostics.back().rendered == diagnostic.rendered) {
            --count_;
        } else {
            diagnostics.push_back(std::move(diagnostic));
        }
    }
    return diagnostics;
}

}  // namespace s305::assembler
