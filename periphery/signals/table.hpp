#pragma once

#include <optional>

#include "periphery/settings.hpp"
#include "periphery/signals/csv_rows.hpp"

namespace s305 {

// A list or a CSV file, whose layout is worked out from its head and from the keys `column`, `time`,
// `separator` and `decimal`. What is wrong or ambiguous is thrown as a Failure.
class Table {
public:
    Table(TextLines& lines, const Settings& settings);

    // The line at which the data begins.
    [[nodiscard]] std::int64_t first_line() const { return first_line_; }
    // The columns in which the first row of data has a number, or most others do. They count from 0.
    [[nodiscard]] const std::vector<std::size_t>& number_columns() const { return number_columns_; }
    [[nodiscard]] std::string_view heading(std::size_t column) const { return header_.cell(column); }
    // From the row below the header, if that has units.
    [[nodiscard]] std::string_view unit(std::size_t column) const { return units_.cell(column); }
    // A row below the header that has neither units nor numbers, and was passed over.
    [[nodiscard]] std::optional<std::int64_t> doubtful_line() const { return doubtful_line_; }
    // Whether the first column, of numbers, has a word in this row, as a row of sums has.
    [[nodiscard]] bool is_unlike_the_first(const Row& row) const;
    // Nothing if the key is not given.
    [[nodiscard]] std::optional<std::size_t> column_of(const Settings& settings, std::string_view key) const;
    // For a file in which no column stands out.
    [[nodiscard]] Failure no_column_chosen() const;

    bool read(std::int64_t& next, Row& row);
    [[nodiscard]] double number(const Row& row, std::size_t column) const {
        return number(row, row.cell(column));
    }
    [[nodiscard]] double number(const Row& row, std::string_view cell) const;

private:
    [[nodiscard]] std::vector<Row> head_rows(char separator) const;
    [[nodiscard]] char choose_separator(const Settings& settings) const;
    [[nodiscard]] bool has_a_number_too_many(const Row& row) const;
    void find_data(const std::vector<Row>& rows, const Settings& settings);
    void study_rows_below_the_header(const std::vector<Row>& rows, const Settings& settings);
    void choose_decimal(const std::vector<Row>& rows);

    TextLines& lines_;
    char decimal_;
    char separator_;
    Row header_;
    Row units_;
    std::optional<std::int64_t> doubtful_line_;
    std::int64_t first_line_ = 0;
    std::size_t width_ = 0;
    std::vector<std::size_t> number_columns_;
};

}  // namespace s305
