#include "periphery/signals/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <limits>
#include <map>

#include "isa/spelling.hpp"
#include "periphery/signals/number_text.hpp"

namespace s305 {
namespace {

constexpr std::size_t longest_shown = 40;

std::string shown(std::string_view cell) {
    return fmt::format("{:?}{}", cell.substr(0, longest_shown), cell.size() > longest_shown ? "..." : "");
}

// Letter case does not count, also that of the letters of Latin-1; nor whether an umlaut is one character or,
// as on macOS, two.
std::string folded(std::string_view name) {
    std::string text = upper_case(trimmed_cell(name));
    for (std::size_t at = 1; at < text.size(); ++at) {
        text[at] = static_cast<char>(text[at - 1] == '\xC3' ? text[at] & ~0x20 : text[at]);
    }
    for (const auto& [apart, whole] : {std::pair{"A\u0308", "Ä"}, {"O\u0308", "Ö"}, {"U\u0308", "Ü"}}) {
        boost::algorithm::replace_all(text, apart, whole);
    }
    return text;
}

// "Voltage [V]" is found as "voltage" too, unless another column has just that name.
std::vector<std::size_t> columns_called(const Row& row, std::string_view name) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> but_for_unit;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
        const std::string_view cell = row.cells[column];
        if (folded(cell) == folded(name)) {
            exact.push_back(column);
        } else if (folded(cell.substr(0, cell.find_first_of("[(/"))) == folded(name)) {
            but_for_unit.push_back(column);
        }
    }
    return exact.empty() ? but_for_unit : exact;
}

// The first key that calls a column by its name.
std::optional<std::string> name_in(const Settings& settings) {
    for (const char* key : {"column", "time"}) {
        if (settings.has(key) && !parse_number(settings.text(key))) {
            return settings.text(key);
        }
    }
    return std::nullopt;
}

bool has_number(const Row& row) {
    return !row.is_comment && std::ranges::any_of(row.cells, is_number);
}

// A value that went wrong must not pass for a title.
bool is_spoilt_number(std::string_view cell) {
    const std::string word = upper_case(cell.substr(cell.starts_with('-') ? 1 : 0));
    const bool begins_as_number =
        word.find_first_of("0123456789#") == 0 && word.find_first_of(" -/:_") == std::string::npos;
    return begins_as_number || word == "NAN" || word == "INF" || word == "INFINITY" || word == "N/A" ||
           word == "#N/A";
}

// Such as "(mV)", "ms" or "°C", but not "OVER" or a date.
bool may_be_unit(std::string_view cell) {
    const bool is_shouted =
        cell.size() > 2 && upper_case(cell) == cell && cell.front() >= 'A' && cell.front() <= 'Z';
    return cell.find_first_of("([") == 0 ||
           (cell.size() <= 12 && !is_shouted && cell.find_first_of("0123456789") != 0);
}

// A gap or a word in the first row must not hide a column, or another would be read in its place.
std::vector<std::size_t> columns_with_numbers(std::span<const Row> data, std::size_t width) {
    std::vector<std::size_t> numbers_below(std::max(width, data.front().cells.size()));
    std::size_t rows_below = 0;
    for (const Row& row : data.subspan(1)) {
        if (!row.is_comment) {
            ++rows_below;
            for (std::size_t column = 0; column < std::min(row.cells.size(), numbers_below.size());
                 ++column) {
                numbers_below[column] += is_number(row.cells[column]) ? 1 : 0;
            }
        }
    }
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < numbers_below.size(); ++column) {
        const std::string_view first = data.front().cell(column);
        if (is_number(first) || is_spoilt_number(first) || 2 * numbers_below[column] > rows_below) {
            columns.push_back(column);
        }
    }
    return columns;
}

struct Shape {
    std::size_t width = 0;
    std::size_t rows = 0;
};

// That of most rows with numbers.
Shape usual_shape(const std::vector<Row>& rows) {
    std::map<std::size_t, std::size_t> counts;
    Shape usual;
    for (const Row& row : rows) {
        if (has_number(row) && ++counts[row.cells.size()] >= usual.rows) {
            usual = {row.cells.size(), counts[row.cells.size()]};
        }
    }
    return usual;
}

// "1,5" and "1 000" may be one number each. `rows` are split at the separator; `lone_numbers` lines are a
// number if they are not.
bool is_one_column(const std::vector<Row>& rows, char separator, std::size_t lone_numbers,
                   const Settings& settings) {
    const Shape shape = usual_shape(rows);
    if (lone_numbers < shape.rows || parse_number(settings.text("column")).value_or(1) > 1 ||
        (settings.has("time") && settings.has("column"))) {
        return false;
    }
    if (const std::optional<std::string> name = name_in(settings)) {
        const auto header =
            std::ranges::find_if(rows, [&](const Row& row) { return !columns_called(row, *name).empty(); });
        return header != rows.end() && header->cells.size() == 1;
    }
    const bool has_wide_header = !has_number(rows.front()) && rows.front().cells.size() == shape.width;
    return (separator == ',' && settings.text("decimal") == ",") ||
           (lone_numbers > shape.rows && !has_wide_header);
}

}  // namespace

Table::Table(TextLines& lines, const Settings& settings)
    : lines_{lines}, decimal_{settings.text("decimal")[0]}, separator_{choose_separator(settings)} {
    const std::vector<Row> rows = head_rows(separator_);
    find_data(rows, settings);
    study_rows_below_the_header(rows, settings);
    choose_decimal(rows);
}

std::vector<Row> Table::head_rows(char separator) const {
    std::vector<Row> rows;
    Row row;
    for (std::int64_t next = 0; read_row(lines_, separator, next, std::ssize(lines_.head()), row);) {
        rows.push_back(row);
    }
    return rows;
}

char Table::choose_separator(const Settings& settings) const {
    if (const std::string given = settings.text("separator"); !given.empty()) {
        return given == "tab" ? '\t' : (given == "blank" ? blank_separator : given.front());
    }
    const std::size_t lone_numbers = usual_shape(head_rows(no_separator)).rows;
    for (const char separator : {'\t', ';', ',', blank_separator}) {
        const std::vector<Row> rows = head_rows(separator);
        const Shape shape = usual_shape(rows);
        const bool ends_lines = shape.width == 1 && shape.rows > lone_numbers && separator != blank_separator;
        if (ends_lines || (shape.width > 1 && !is_one_column(rows, separator, lone_numbers, settings))) {
            return separator;
        }
    }
    return no_separator;
}

// Above the data there may be titles, notes, a header and a row of units. Below its first row nothing is
// passed over but empty rows and comments.
void Table::find_data(const std::vector<Row>& rows, const Settings& settings) {
    width_ = usual_shape(rows).width;
    auto from = rows.begin();
    if (const std::optional<std::string> name = name_in(settings)) {
        const auto heads = [&](const Row& row) { return !columns_called(row, *name).empty(); };
        // A title or a note may have the same word.
        from = std::ranges::find_if(rows, [&](const Row& row) {
            return heads(row) && row.cells.size() >= width_ && !has_number(row);
        });
        from = from == rows.end() ? std::ranges::find_if(rows, heads) : from;
        header_ = from == rows.end() ? Row{} : *from;
        from = from == rows.end() ? rows.begin() : from + 1;
    }
    const bool header_known = !header_.cells.empty();
    const auto first = std::find_if(from, rows.end(), [&](const Row& row) {
        const bool is_note = !header_known && row.cells.size() != width_ && !is_number(row.cells.front());
        return !row.is_comment && !is_note && (has_number(row) || is_spoilt_number(row.cells.front()));
    });
    if (first == rows.end()) {
        throw failure_at(StopReason::input, lines_.path(),
                         rows.empty() ? "the file is empty"
                                      : fmt::format("there is no number in its first {}",
                                                    counted(std::ssize(lines_.head()), "line")));
    }
    for (auto row = from; !header_known && row != first; ++row) {
        header_ = row->cells.size() >= width_ && (header_.cells.empty() || width_ == 1 || header_.is_comment)
                      ? *row
                      : header_;
    }
    first_line_ = first->line;
    width_ = std::max({width_, header_.is_comment ? 0 : header_.cells.size(), std::size_t{1}});
    number_columns_ = columns_with_numbers({first, rows.end()}, width_);
}

void Table::study_rows_below_the_header(const std::vector<Row>& rows, const Settings& settings) {
    if (header_.cells.empty()) {
        return;
    }
    for (const Row& row : rows) {
        if (row.line > header_.line && row.line < first_line_ && !row.is_comment) {
            if (units_.cells.empty() && std::ranges::all_of(row.cells, may_be_unit)) {
                units_ = row;
            } else {
                doubtful_line_ = doubtful_line_.value_or(row.line);
            }
        }
    }
    const std::size_t width = std::ranges::find(rows, first_line_, &Row::line)->cells.size();
    const bool has_unnamed_numbers =
        !number_columns_.empty() && number_columns_.back() >= header_.cells.size();
    if (name_in(settings) &&
        (has_unnamed_numbers || (separator_ == blank_separator && width != header_.cells.size()))) {
        throw lines_.wrong(
            header_.line, fmt::format("the header has {}, but the data has {}; give columns by their numbers",
                                      counted(std::ssize(header_.cells), "column"), width));
    }
}

bool Table::is_unlike_the_first(const Row& row) const {
    const bool begins_with_numbers = !number_columns_.empty() && number_columns_.front() == 0;
    return begins_with_numbers && !row.cell(0).empty() &&
           row.cell(0).find_first_of("0123456789") == std::string_view::npos;
}

// Semicolons go with a decimal comma, but "1.234" between them is ambiguous, as is "1,234" elsewhere.
void Table::choose_decimal(const std::vector<Row>& rows) {
    for (const Row& row : rows) {
        for (const std::string& cell : row.cells) {
            if (decimal_ == 0 && row.line >= first_line_ && !row.is_comment) {
                decimal_ = decimal_mark_shown_by(cell);
            }
        }
    }
}

std::optional<std::size_t> Table::column_of(const Settings& settings, std::string_view key) const {
    if (!settings.has(key)) {
        return std::nullopt;
    }
    const std::string name = settings.text(key);
    if (const std::optional<std::int64_t> number = parse_number(name)) {
        settings.insist(*number >= 1, key, "columns count from 1");
        return *number - 1;
    }
    const std::vector<std::size_t> columns = columns_called(header_, name);
    if (columns.size() > 1) {
        throw lines_.wrong(header_.line,
                           fmt::format("columns {} and {} are both called '{}'; give a number for '{}'",
                                       columns[0] + 1, columns[1] + 1, name, key));
    }
    if (columns.empty()) {
        const std::vector<std::string_view> names{header_.cells.begin(), header_.cells.end()};
        const std::string hint = suggestion(name, names);
        throw lines_.wrong(header_.line,
                           fmt::format("no column is called '{}'{}", name,
                                       names.empty()  ? "; the file has no header, so give a number"
                                       : hint.empty() ? fmt::format("; there are: {:.200}",
                                                                    fmt::format("{}", fmt::join(names, ", ")))
                                                      : hint));
    }
    return columns.front();
}

Failure Table::no_column_chosen() const {
    const bool may_be_decimal = separator_ == ',' && width_ == 2 && header_.cells.size() < 2;
    return lines_.wrong(
        first_line_,
        fmt::format("there are numbers in {}; choose one with the key 'column'{}",
                    counted(std::ssize(number_columns_), "column"),
                    may_be_decimal ? R"(, or set decimal = "," if this is one with a decimal comma)" : ""));
}

// A note may hold a separator, but a number that holds one pushes its rest into the next column.
bool Table::has_a_number_too_many(const Row& row) const {
    return is_number(row.cell(width_)) || std::ranges::any_of(number_columns_, [&](std::size_t column) {
               return !std::ranges::binary_search(number_columns_, column + 1) &&
                      is_number(row.cell(column + 1));
           });
}

bool Table::read(std::int64_t& next, Row& row) {
    while (read_row(lines_, separator_, next, std::numeric_limits<std::int64_t>::max(), row)) {
        if (row.is_comment) {
            continue;
        }
        if (row.cells.size() > width_ && has_a_number_too_many(row)) {
            throw lines_.wrong(
                row.line,
                fmt::format("this row has {} columns, but the others have {}{}", row.cells.size(), width_,
                            separator_ == ',' ? "; a number with a comma needs quotes" : ""));
        }
        return true;
    }
    return false;
}

double Table::number(const Row& row, std::string_view cell) const {
    const char usual = separator_ == ';' ? ',' : '.';
    const char other = usual == ',' ? '.' : ',';
    const std::optional<double> value = number_in(cell, decimal_ != 0 ? decimal_ : usual);
    const bool may_be_otherwise = decimal_ == 0 && (!value || cell.find(other) != std::string_view::npos);
    const std::optional<double> otherwise = may_be_otherwise ? number_in(cell, other) : std::nullopt;
    if (value && otherwise) {
        throw lines_.wrong(
            row.line, fmt::format(R"({} may be a fraction or thousands; set decimal = "." or decimal = ",")",
                                  shown(cell)));
    }
    if (value || otherwise) {
        return value ? *value : *otherwise;
    }
    if (is_number(cell)) {
        throw lines_.wrong(
            row.line, fmt::format("{} does not have this file's decimal mark, '{}'", shown(cell), decimal_));
    }
    throw lines_.wrong(row.line, cell.empty() ? "this row has nothing in the column that is read"
                                              : fmt::format("{} is no finite number", shown(cell)));
}

}  // namespace s305
