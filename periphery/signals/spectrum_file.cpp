#include "periphery/signals/spectrum_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "isa/spelling.hpp"
#include "periphery/signals/number_text.hpp"
#include "periphery/signals/table.hpp"

namespace s305 {
namespace {

using Counts = std::vector<std::int64_t>;

constexpr double most_counts = 1e12;
constexpr std::size_t most_bytes = std::size_t{256} << 20;

class SpectrumFile {
public:
    explicit SpectrumFile(TextLines& lines) : lines_{lines} { lines.limit_size(most_bytes); }

    [[nodiscard]] bool has_section(std::string_view mark) const {
        return std::ranges::any_of(lines_.head(),
                                   [&](std::string_view line) { return trimmed_cell(line) == mark; });
    }

    // Behind "$DATA:" stand the first and the last channel, and then the counts up to the next "$".
    Counts read_ortec() {
        skip_behind("$DATA:");
        std::int64_t first = -1;
        std::int64_t last = -1;
        std::istringstream{std::string{next_line().value_or("")}} >> first >> last;
        if (first < 0 || last < first || last >= static_cast<std::int64_t>(most_channels)) {
            throw lines_.wrong(next_ - 1, "the first and the last channel must stand behind $DATA:");
        }
        counts_.resize(first);
        read_counts_up_to("$");
        // Some programs write the number of channels in place of the last.
        if (std::ssize(counts_) != last + 1 &&
            (first != 0 || std::ssize(counts_) != last || last % 256 != 0)) {
            throw lines_.wrong(next_ - 1, fmt::format("the counts end at channel {}, but $DATA: promises {}",
                                                      std::ssize(counts_) - 1, last));
        }
        return counts_;
    }

    Counts read_amptek() {
        skip_behind("<<DATA>>");
        if (!read_counts_up_to("<<")) {
            throw lines_.wrong(next_ - 1, "the file is cut short: it has no <<END>>");
        }
        return counts_;
    }

    // Live time and real time stand in the places of channels 0 and 1.
    Counts read_tka() {
        for (int time = 0; time < 2; ++time) {
            if (!is_number(next_line().value_or(""))) {
                throw lines_.wrong(next_ - 1, "a .TKA file begins with the live time and the real time");
            }
            counts_.push_back(0);
        }
        read_counts_up_to("\n");
        return counts_;
    }

    Spectrum read_table(const Settings& settings) {
        Table table{lines_, settings};
        const std::size_t column = counts_column(table, settings);
        const std::optional<std::size_t> channel_column =
            column_called(table, {"CHANNEL", "CHANNELS", "CHAN", "CH", "CHN", "KANAL"});
        if (channel_column == column && !settings.has("column")) {
            throw lines_.wrong(table.first_line(), "this row has a channel, but no count");
        }
        if (const std::optional<std::int64_t> line = table.doubtful_line()) {
            throw lines_.wrong(*line, "this row below the header has no count");
        }
        Row row;
        for (next_ = table.first_line(); table.read(next_, row);) {
            if (channel_column && channel_column != column) {
                const double channel = table.number(row, *channel_column);
                if (channel != std::floor(channel) || channel < static_cast<double>(counts_.size()) ||
                    channel >= most_channels) {
                    throw lines_.wrong(
                        row.line,
                        fmt::format("channels must be whole numbers that rise, below {}", most_channels));
                }
                counts_.resize(static_cast<std::size_t>(channel));
            }
            add(table.number(row, column), row.line);
            if (table.is_unlike_the_first(row)) {
                throw lines_.wrong(row.line,
                                   "this looks like a row of sums, and not like a channel; take it out");
            }
        }
        return {counts_, !channel_column && column_headed_counts(table) != column};
    }

private:
    static std::optional<std::size_t> column_called(const Table& table,
                                                    std::initializer_list<std::string_view> names) {
        for (const std::size_t column : table.number_columns()) {
            const std::string heading = upper_case(table.heading(column));
            if (std::ranges::find(names, heading.substr(0, heading.find_first_of(" _[("))) != names.end()) {
                return column;
            }
        }
        return std::nullopt;
    }

    static std::optional<std::size_t> column_headed_counts(const Table& table) {
        return column_called(table, {"COUNTS", "COUNT", "DATA", "IMPULSE", "EREIGNISSE"});
    }

    static std::size_t counts_column(const Table& table, const Settings& settings) {
        std::optional<std::size_t> column = table.column_of(settings, "column");
        column = column ? column : column_headed_counts(table);
        if (!column && (table.number_columns().empty() || table.number_columns().size() > 2)) {
            throw table.no_column_chosen();
        }
        return column ? *column : table.number_columns().back();
    }

    // The next that is not empty.
    std::optional<std::string_view> next_line() {
        while (lines_.read(next_, line_)) {
            ++next_;
            if (!trimmed_cell(line_).empty()) {
                return trimmed_cell(line_);
            }
        }
        return std::nullopt;
    }

    void skip_behind(std::string_view mark) {
        for (auto line = next_line(); line != mark; line = next_line()) {
            if (!line) {
                throw lines_.wrong(next_ - 1, fmt::format("the file has no {}", mark));
            }
        }
    }

    // False if the file ends first.
    bool read_counts_up_to(std::string_view mark) {
        for (auto line = next_line(); line; line = next_line()) {
            if (line->starts_with(mark)) {
                return true;
            }
            std::istringstream words{std::string{*line}};
            for (std::string word; words >> word;) {
                add(number_in(word, '.').value_or(-1), next_ - 1);
            }
        }
        return false;
    }

    void add(double count, std::int64_t line) {
        if (count < 0 || count != std::floor(count) || count > most_counts) {
            throw lines_.wrong(line, "a channel's count must be a whole number from 0 to 10^12");
        }
        if (counts_.size() == most_channels) {
            throw lines_.wrong(line, fmt::format("this is past the limit of {} channels", most_channels));
        }
        counts_.push_back(static_cast<std::int64_t>(count));
    }

    TextLines& lines_;
    std::int64_t next_ = 0;
    std::string line_;
    Counts counts_;
};

}  // namespace

Spectrum read_spectrum(TextLines& lines, const Settings& settings) {
    SpectrumFile file{lines};
    const std::string name = upper_case(lines.path());
    if (file.has_section("$DATA:") || name.ends_with(".SPE")) {
        return {file.read_ortec()};
    }
    if (file.has_section("<<DATA>>") || file.has_section("<<PMCA SPECTRUM>>")) {
        return {file.read_amptek()};
    }
    return name.ends_with(".TKA") ? Spectrum{file.read_tka()} : file.read_table(settings);
}

}  // namespace s305
