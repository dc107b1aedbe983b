#include "kernel/time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "kernel/digits.hpp"

namespace s305 {
namespace {

using namespace std::chrono_literals;

struct Unit {
    std::string_view name;
    Nanoseconds length;
};

constexpr auto units = std::to_array<Unit>(
    {{"ns", 1ns}, {"us", 1us}, {"µs", 1us}, {"μs", 1us}, {"ms", 1ms}, {"s", 1s}, {"min", 1min}, {"h", 1h}});

std::string with_decimals(Nanoseconds time, Nanoseconds unit, std::string_view name) {
    const std::int64_t thousandths = (time + unit / 2000) / (unit / 1000);
    std::string number = fmt::format("{}.{:03}", thousandths / 1000, thousandths % 1000);
    number.erase(number.find_last_not_of('0') + 1);
    if (number.ends_with('.')) {
        number.pop_back();
    }
    return fmt::format("{} {}", number, name);
}

}  // namespace

Nanoseconds parse_time(std::string_view text) {
    std::string_view rest = text;
    const std::string_view whole = take_digits(rest);
    std::string_view fraction;
    if (rest.starts_with('.')) {
        rest.remove_prefix(1);
        fraction = take_digits(rest);
    }
    rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
    const auto* unit = std::ranges::find(units, rest, &Unit::name);
    if ((whole.empty() && fraction.empty()) || unit == units.end()) {
        throw std::invalid_argument(fmt::format(
            "\"{}\" is no time: write a number and one of ns, us, ms, s, min and h, as in 250us or 1.5s",
            text));
    }

    // From the last digit up, so that the fraction is exact to the nanosecond.
    Nanoseconds part{0};
    for (auto digit = fraction.rbegin(); digit != fraction.rend(); ++digit) {
        part = (part + (*digit - '0') * unit->length) / 10;
    }
    const std::int64_t most = (longest_time - part) / unit->length;
    std::int64_t count = 0;
    for (const char digit : whole) {
        if (count > (most - (digit - '0')) / 10) {
            throw std::invalid_argument(fmt::format("\"{}\" is past the limit of 100 years", text));
        }
        count = count * 10 + (digit - '0');
    }
    return count * unit->length + part;
}

std::string format_time(Nanoseconds time) {
    if (time < 1ms) {
        return with_decimals(time, 1us, "us");
    }
    if (time < 1s) {
        return with_decimals(time, 1ms, "ms");
    }
    const Nanoseconds rounded = std::chrono::round<std::chrono::milliseconds>(time);
    const std::string seconds = with_decimals(rounded % 1min, 1s, "s");
    if (rounded < 1h) {
        return rounded < 1min ? seconds : fmt::format("{} min {}", rounded / 1min, seconds);
    }
    return fmt::format("{} h {} min {}", rounded / 1h, rounded % 1h / 1min, seconds);
}

}  // namespace s305
