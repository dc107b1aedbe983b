#include "periphery/signals/time_column.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "isa/spelling.hpp"
#include "periphery/signals/number_text.hpp"

namespace s305 {
namespace {

constexpr double second = 1e9;
constexpr std::size_t date_length = 10;

// In nanoseconds.
std::optional<double> unit_called(std::string_view name) {
    constexpr auto units = std::to_array<std::pair<std::string_view, double>>({
        {" PS PSEC PICOSECONDS ", 1e-3},
        {" NS NSEC NANOS NANOSECONDS ", 1},
        {" US µS μS USEC µSEC MICROS MICROSECONDS ", 1e3},
        {" MS MSEC MILLIS MILLISECONDS MILLISEKUNDEN ", 1e6},
        {" S SEC SECS SECONDS SEKUNDEN ", second},
        {" MIN MINUTES MINUTEN ", 60 * second},
        {" H HOURS STUNDEN ", 3600 * second},
    });
    const std::string wanted = ' ' + upper_case(name) + ' ';
    for (const auto& [names, length] : units) {
        if (names.find(wanted) != std::string_view::npos) {
            return length;
        }
    }
    return std::nullopt;
}

// The unit that ends a heading such as "time_ns", "t [ms]", "Zeit/s" or "TimeMs".
std::optional<double> unit_in(std::string_view heading) {
    heading = heading.substr(0, heading.find_last_not_of("]) ") + 1);
    const std::string_view last_word = heading.substr(heading.find_last_of("_[(/ ") + 1);
    const std::size_t capital = last_word.find_last_of("MNSU");
    const bool is_joined = capital != std::string_view::npos && capital != 0 && last_word[capital - 1] >= 'a';
    const std::optional<double> unit = unit_called(last_word);
    return unit || !is_joined ? unit : unit_called(last_word.substr(capital));
}

std::optional<std::chrono::local_seconds> date_in(std::string_view cell) {
    return cell.size() > date_length ? parse_moment(cell.substr(0, date_length)) : std::nullopt;
}

}  // namespace

TimeColumn::TimeColumn(const TextLines& lines, const Table& table, std::size_t column,
                       const Settings& settings)
    : lines_{lines}, table_{table}, column_{column}, unit_{second}, relative_{settings.flag("relative")} {
    const std::string given = settings.text("time_unit");
    const bool is_a_dash = table.unit(column).find_first_not_of("-[]()") == std::string_view::npos;
    const std::string_view below = is_a_dash ? "" : table.unit(column);
    const std::string_view named = !given.empty() ? given : (below.empty() ? table.heading(column) : below);
    const bool claims_a_unit = !below.empty() || named.find_first_of("([") != std::string_view::npos;
    if (const std::optional<double> unit = unit_in(named)) {
        unit_ = *unit;
    } else if (claims_a_unit && named.find(':') == std::string_view::npos &&
               named.find("UTC") == std::string_view::npos) {
        throw lines.wrong(std::max<std::int64_t>(table.first_line() - 1, 0),
                          fmt::format("the unit of {:?} is unknown; give it with the key 'time_unit'",
                                      named.substr(0, 40)));
    }
}

Nanoseconds TimeColumn::time_of(const Row& row) {
    const Moment moment = moment_in(row, row.cell(column_));
    if (!origin_) {
        origin_ = relative_ || date_in(row.cell(column_)) ? moment : 0;
    }
    const Moment time = moment - *origin_;
    if (time < 0 || time > static_cast<Moment>(longest_time.count())) {
        throw lines_.wrong(row.line,
                           fmt::format("the time must be from 0 to the limit of 100 years{}",
                                       relative_ ? ", counted from the first row"
                                                 : "; relative = true counts it from the first row"));
    }
    return Nanoseconds{std::llround(time)};
}

TimeColumn::Moment TimeColumn::moment_in(const Row& row, std::string_view cell) const {
    if (const auto date = date_in(cell)) {
        return static_cast<Moment>(date->time_since_epoch().count()) * second +
               time_of_day(row, cell.substr(date_length + 1, cell.find('Z') - date_length - 1));
    }
    if (cell.find(':') != std::string_view::npos) {
        return time_of_day(row, cell);
    }
    const std::size_t end = cell.find_last_of("0123456789") + 1;
    const std::optional<double> own =
        end == cell.size() ? std::nullopt : unit_called(trimmed_cell(cell.substr(end)));
    return static_cast<Moment>(table_.number(row, own ? cell.substr(0, end) : cell)) * own.value_or(unit_);
}

TimeColumn::Moment TimeColumn::time_of_day(const Row& row, std::string_view text) const {
    const std::size_t first = text.find(':');
    const std::size_t last = text.rfind(':');
    if (std::ranges::count(text, ':') != 2 || text.find_first_of("-+/ ") != std::string_view::npos) {
        throw lines_.wrong(row.line, "write a time as a number, as 12:30:05.5 or as 2024-03-01 12:30:05.5");
    }
    const auto part = [&](std::string_view digits) {
        return static_cast<Moment>(table_.number(row, digits));
    };
    return ((part(text.substr(0, first)) * 60 + part(text.substr(first + 1, last - first - 1))) * 60 +
            part(text.substr(last + 1))) *
           second;
}

}  // namespace s305
