#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "periphery/mishaps.hpp"
#include "periphery/signals/number_text.hpp"
#include "periphery/signals/table.hpp"
#include "periphery/signals/values.hpp"

namespace s305 {
namespace {

using namespace std::chrono_literals;

std::optional<Nanoseconds> unit_called(std::string_view name) {
    static const std::map<std::string_view, Nanoseconds> units{{"ns", 1ns}, {"us", 1us},   {"µs", 1us},
                                                               {"μs", 1us}, {"ms", 1ms},   {"s", 1s},
                                                               {"sec", 1s}, {"min", 1min}, {"h", 1h}};
    std::string lower{name};
    std::ranges::transform(lower, lower.begin(), [](unsigned char letter) { return std::tolower(letter); });
    const auto unit = units.find(lower);
    return unit == units.end() ? std::nullopt : std::optional{unit->second};
}

// The unit that ends a heading such as "time_ns", "t [ms]" or "Zeit/s".
std::optional<Nanoseconds> unit_in(std::string_view heading) {
    heading = heading.substr(0, heading.find_last_not_of("]) ") + 1);
    return unit_called(heading.substr(heading.find_last_of("_[(/ ") + 1));
}

class FileValues final : public Values {
public:
    explicit FileValues(const PortSetup& setup)
        : lines_{setup.door, setup.medium, setup.settings.text("path")},
          table_{lines_, setup.settings},
          time_column_{table_.column_of(setup.settings, "time")},
          scale_{setup.settings.real("scale")},
          rounding_is_meant_{setup.settings.has("scale")},
          next_line_{table_.first_line()} {
        std::vector<std::size_t> candidates = table_.number_columns();
        std::erase(candidates, time_column_);
        const std::optional<std::size_t> named = table_.column_of(setup.settings, "column");
        if (!named && candidates.size() > 1) {
            throw table_.no_column_chosen();
        }
        // Times alone are events with the value 0.
        column_ = named || candidates.empty() ? named : candidates.front();
        if (time_column_) {
            unit_ = unit_called(setup.settings.text("time_unit"))
                        .value_or(unit_in(table_.heading(*time_column_)).value_or(1s));
        }
    }

    [[nodiscard]] bool finite() const override { return true; }
    [[nodiscard]] bool have_times() const override { return time_column_.has_value(); }
    [[nodiscard]] std::optional<Nanoseconds> next_time() const override { return time_; }
    Word take(Nanoseconds /*time*/) override { return value_; }

    bool has_next() override {
        std::int64_t next = next_line_;
        if (!table_.read(next, row_)) {
            return false;
        }
        const Nanoseconds time = time_column_ ? time_of(row_.cell(*time_column_)) : 0ns;
        value_ = column_ ? word_of(table_.number(row_, *column_) * scale_) : Word{};
        time_ = time;
        next_line_ = next;
        return true;
    }

    void add_notices(Notices& notices, bool more_would_come) const override {
        if (more_would_come) {
            notices.push_back(lines_.place(next_line_ - 1) + ": the run ended before this line was played");
        }
        rounded_.add_notice(notices,
                            "a fraction was rounded to a whole number; the key 'scale' multiplies it first",
                            "value");
    }

    void visit(StateVisitor& state) override {
        state.field("next_line", next_line_);
        state.field("value", value_);
        state.field("time", time_);
        state.field("rounded", rounded_);
    }

private:
    Word word_of(double number) {
        const double whole = std::round(number);
        if (whole < -(1 << 23) || whole > Word::mask) {
            throw lines_.wrong(row_.line, fmt::format("{} fits no word, which holds {} to {}", number,
                                                      -(1 << 23), Word::mask));
        }
        if (whole != number && !rounding_is_meant_) {
            rounded_.note(rounded_.count == 0 ? lines_.place(row_.line) : std::string{});
        }
        return Word{static_cast<std::int64_t>(whole)};
    }

    [[nodiscard]] Nanoseconds time_of(std::string_view cell) const {
        const double nanoseconds = nanoseconds_in(cell);
        if (nanoseconds < 0 || nanoseconds > static_cast<double>(longest_time.count())) {
            throw lines_.wrong(row_.line, "the time must be from 0 to the limit of 100 years");
        }
        const Nanoseconds time{std::llround(nanoseconds)};
        if (time < time_) {
            throw lines_.wrong(row_.line, fmt::format("the time runs backwards, from {} to {}",
                                                      format_time(time_), format_time(time)));
        }
        return time;
    }

    // A number, perhaps with its own unit; or hours, minutes and seconds.
    [[nodiscard]] double nanoseconds_in(std::string_view cell) const {
        if (std::ranges::count(cell, ':') == 2 && cell.find_first_of("-/ ") == std::string_view::npos) {
            const std::size_t first = cell.find(':');
            const std::size_t second = cell.rfind(':');
            const auto part = [&](std::string_view text) { return table_.number(row_, text); };
            return ((part(cell.substr(0, first)) * 60 + part(cell.substr(first + 1, second - first - 1))) *
                        60 +
                    part(cell.substr(second + 1))) *
                   1e9;
        }
        const std::size_t end = cell.find_last_of("0123456789") + 1;
        const std::optional<Nanoseconds> own =
            end == cell.size() ? std::nullopt : unit_called(trimmed_cell(cell.substr(end)));
        return table_.number(row_, own ? cell.substr(0, end) : cell) *
               static_cast<double>(own.value_or(unit_).count());
    }

    TextLines lines_;
    Table table_;
    std::optional<std::size_t> time_column_;
    std::optional<std::size_t> column_;
    Nanoseconds unit_{};
    double scale_;
    bool rounding_is_meant_;
    Row row_;

    std::int64_t next_line_;
    Word value_;
    Nanoseconds time_{};
    Mishaps rounded_;
};

}  // namespace

std::unique_ptr<Values> make_file_values(const PortSetup& setup) {
    setup.settings.insist(setup.settings.has("path"), "source", "a file needs a 'path'");
    return std::make_unique<FileValues>(setup);
}

}  // namespace s305
