#include "periphery/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace s305 {
namespace {

// `form` has a 9 for each digit.
bool has_form(std::string_view text, std::string_view form) {
    return std::ranges::equal(text, form, [](char given, char wanted) {
        return wanted == '9' ? given >= '0' && given <= '9'
                             : given == wanted || (wanted == 'T' && given == ' ');
    });
}

}  // namespace

std::optional<std::int64_t> parse_number(std::string_view text) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional{number} : std::nullopt;
}

std::optional<std::chrono::local_seconds> parse_moment(std::string_view text) {
    using namespace std::chrono;
    if (!has_form(text, "9999-99-99T99:99:99") && !has_form(text, "9999-99-99")) {
        return std::nullopt;
    }
    const auto part = [&](std::size_t at, std::size_t length = 2) {
        return at < text.size() ? static_cast<int>(parse_number(text.substr(at, length)).value()) : 0;
    };
    const year_month_day date = year{part(0, 4)} / part(5) / part(8);
    if (!date.ok() || part(11) > 23 || part(14) > 59 || part(17) > 59) {
        return std::nullopt;
    }
    return local_days{date} + hours{part(11)} + minutes{part(14)} + seconds{part(17)};
}

std::optional<std::string> Key::problem(std::string_view value) const {
    bool good = false;
    std::string wanted;
    switch (kind) {
    case KeyKind::number: {
        const std::optional<std::int64_t> number = parse_number(value);
        good = number && *number >= least && *number <= most;
        wanted = fmt::format("a whole number from {} to {}", least, most);
        break;
    }
    case KeyKind::choice:
        good = std::ranges::find(choices, value) != choices.end();
        wanted = fmt::format("\"{}\"", fmt::join(choices, "\" or \""));
        break;
    case KeyKind::moment:
        good = value == "now" || parse_moment(value);
        wanted = "a date and time such as 1970-06-29T08:00:00, or \"now\"";
        break;
    case KeyKind::path:
    case KeyKind::paths:
        good = !value.empty() && value.find('\0') == std::string_view::npos;
        wanted = "the name of a file";
        break;
    }
    return good ? std::nullopt : std::optional{fmt::format("'{}' must be {}, not {:?}", name, wanted, value)};
}

const Key* Settings::find_key(std::string_view name) const {
    const auto key = std::ranges::find(keys_, name, &Key::name);
    return key == keys_.end() ? nullptr : &*key;
}

std::vector<std::string> Settings::texts(std::string_view name) const {
    if (const auto values = given_.find(name); values != given_.end()) {
        return values->second;
    }
    const Key* key = find_key(name);
    if (key == nullptr || key->standard.empty()) {
        return {};
    }
    return {std::string{key->standard}};
}

std::string Settings::text(std::string_view name) const {
    const std::vector<std::string> values = texts(name);
    return values.empty() ? std::string{} : values.front();
}

}  // namespace s305
