#pragma once

#include <chrono>

#include "isa/word.hpp"
#include "kernel/time.hpp"

namespace s305 {

// The date and time of day at each cycle. Pangritz's figure of the two words is lost, so their layout is
// chosen.
class Calendar {
public:
    Calendar() = default;
    explicit Calendar(std::chrono::local_seconds power_on) : power_on_{power_on} {}

    // Hour, minute, second and tenth.
    [[nodiscard]] Word time_word(Cycles cycle) const;
    // Weekday from Sunday, day, month, and years since 1964.
    [[nodiscard]] Word date_word(Cycles cycle) const;

private:
    std::chrono::local_seconds power_on_;
};

}  // namespace s305
