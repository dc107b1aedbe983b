#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/assembler.hpp"
#include "assembler/source_lines.hpp"

namespace s305::assembler {

// Finds the nearest name until a fixed amount of work is spent, so many errors among many names stay quick.
class Speller {
public:
    // Whether it is still worth gathering this many candidates for the name.
    bool can_afford(std::string_view name, std::size_t candidates);
    // "; did you mean 'X'?", or nothing.
    static std::string suggestion(std::string_view name, std::span<const std::string_view> known);

private:
    std::size_t work_left_ = 400'000'000;
};

struct Note {
    Place place;
    std::string message;
};

struct Error {
    Place place;
    std::string message;
    std::optional<Note> note;
    // Completes the error when all names are known, and only if it is among those shown.
    std::function<void(Error&, Speller&)> advise;
};

// Errors are found out of order. This keeps the first ones of the source, and counts the rest.
class ErrorLog {
public:
    void add(Error error);
    void add(Place place, std::string message) { add(Error{place, std::move(message)}); }
    // Ends the assembly: past a limit, going on would take unbounded time or only find consequences.
    void stop() { stopped_ = true; }
    void add_fatal(Place place, std::string message);
    // Some source went unread, so a name that is unknown may be no mistake of its own.
    void note_unread_source() { source_unread_ = true; }

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] bool stopped() const { return stopped_; }
    [[nodiscard]] bool source_unread() const { return source_unread_; }

    std::vector<Diagnostic> take_diagnostics(const SourceLines& lines);

private:
    void keep_first();

    std::vector<Error> errors_;
    std::optional<Place> last_shown_;  // once some are dropped
    std::size_t count_ = 0;
    bool stopped_ = false;
    bool source_unread_ = false;
};

}  // namespace s305::assembler
