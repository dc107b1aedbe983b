#pragma once

#include "periphery/signals/table.hpp"

namespace s305 {

// Reads the moments in one column of a table. What is wrong is thrown as a Failure.
class TimeColumn {
public:
    TimeColumn(const TextLines& lines, const Table& table, std::size_t column, const Settings& settings);

    // The first row must be asked for first.
    Nanoseconds time_of(const Row& row);

private:
    // In nanoseconds. A date needs more digits than a double has.
    using Moment = long double;

    [[nodiscard]] Moment moment_in(const Row& row, std::string_view cell) const;
    [[nodiscard]] Moment time_of_day(const Row& row, std::string_view text) const;

    const TextLines& lines_;
    const Table& table_;
    std::size_t column_;
    double unit_;
    bool relative_;
    std::optional<Moment> origin_;
};

}  // namespace s305
