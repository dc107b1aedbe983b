#include "machine/testing/expectations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>

#include "assembler/assembler.hpp"
#include "isa/spelling.hpp"

namespace s305 {
namespace {

using Kind = Expectation::Kind;

// In the order of Kind.
constexpr auto kind_names = std::to_array<std::string_view>(
    {"line", "card", "row", "frames", "message", "error", "exit", "cycles", "screen"});
constexpr std::string_view blanks = " \t";

bool begins_with_gap(std::string_view text) {
    return text.starts_with("  ") || text.starts_with('\t') || text.starts_with(" \t");
}

std::string_view take_word(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\""));
    text = trimmed(text.substr(word.size()));
    return word;
}

std::string take_keyword(std::string_view& text) {
    std::string word{take_word(text)};
    std::ranges::transform(word, word.begin(), [](unsigned char letter) { return std::tolower(letter); });
    return word.substr(0, word.find_last_not_of(':') + 1);
}

// Word processors and scans give other quotes and blanks.
std::string plain(std::string_view comment) {
    std::string text{comment};
    for (const auto& [fancy, ascii] : {std::pair{"“", "\""}, {"”", "\""}, {"\u00A0", " "}}) {
        std::string result;
        std::size_t from = 0;
        for (std::size_t at = 0; (at = text.find(fancy, from)) != std::string::npos;
             from = at + std::string_view{fancy}.size()) {
            result.append(text, from, at - from).append(ascii);
        }
        text = result.append(text, from);
    }
    return text;
}

std::string take_quoted(std::string_view& text) {
    if (!text.starts_with('"')) {
        throw std::invalid_argument("the text must stand in double quotes");
    }
    std::string content;
    for (std::size_t next = 1; next < text.size(); ++next) {
        if (text[next] == '"') {
            text = trimmed(text.substr(next + 1));
            return content;
        }
        const bool escaped = text[next] == '\\' && text.substr(next + 1).find_first_of("\"\\") == 0;
        content += text[escaped ? ++next : next];
    }
    throw std::invalid_argument("the closing quote is missing");
}

std::string only_quoted(std::string_view text) {
    std::string content = take_quoted(text);
    if (!text.starts_with(';') && text.find('"') != std::string_view::npos) {
        throw std::invalid_argument(R"(there is more than one text; a quote within a text is written \")");
    }
    return content;
}

// A remark begins at a ';', or where a wide gap is followed by a value but has no operator before it.
std::string without_remark(std::string_view text) {
    const std::string line = " DZ " + std::string{text};
    const std::optional<std::string_view> remark = comment_of(line);
    text = trimmed(text.substr(0, text.size() - (remark ? remark->size() + 1 : 0)));
    const auto is_alphanumeric = [](unsigned char letter) { return std::isalnum(letter) != 0; };
    bool quoted = false;
    for (std::size_t next = 0; next + 1 < text.size(); ++next) {
        quoted = quoted != (text[next] == '"');
        const std::string_view rest = text.substr(next + 1);
        const bool ends_value =
            !quoted && (is_alphanumeric(text[next]) || text[next] == '"' || text[next] == ']');
        if (ends_value && begins_with_gap(rest) && is_alphanumeric(trimmed(rest).front())) {
            return std::string{text.substr(0, next + 1)};
        }
    }
    return std::string{text};
}

// Prose neither looks like an option nor names a program.
bool begins_as_argument(std::string_view text) {
    const std::string_view first = text.substr(0, text.find_first_of(blanks));
    return first.starts_with('-') || first.starts_with('"') || first.ends_with("rosa") ||
           first.ends_with(".s305");
}

void read_arguments(std::string_view text, Expectations& into) {
    const std::string_view whole = text;
    while (!text.empty() && !text.starts_with(';')) {
        const std::string_view before = whole.substr(0, whole.size() - text.size());
        const bool behind_gap = begins_with_gap(before.substr(before.find_last_not_of(blanks) + 1));
        if (behind_gap && !begins_as_argument(text) && !into.arguments.back().starts_with('-')) {
            return;
        }
        std::string argument{take_word(text)};
        if (text.starts_with('"') && (argument.empty() || argument.ends_with('='))) {
            argument += take_quoted(text);
        }
        into.arguments.push_back(argument);
    }
}

void read_check(std::string_view text, std::uint32_t line, Expectations& into) {
    std::string_view rest = text;
    const std::string word = take_keyword(rest);
    const auto* named = std::ranges::find(kind_names, word);
    const std::size_t equals = text.find('=');
    if (named != kind_names.end() && (word == "screen" ? rest.starts_with('"') : !rest.starts_with('='))) {
        const auto kind = static_cast<Kind>(named - kind_names.begin());
        const bool is_text = kind != Kind::frames && kind != Kind::exit && kind != Kind::cycles;
        into.checks.push_back({kind, line, is_text ? only_quoted(rest) : without_remark(rest)});
    } else if (equals != std::string_view::npos && equals < text.find('"')) {
        into.checks.push_back({Kind::value, line, without_remark(text.substr(equals + 1)),
                               std::string{trimmed(text.substr(0, equals))}});
    } else if (rest.starts_with('"') ||
               (!rest.empty() && rest.find_first_not_of("0123456789") == std::string::npos) || word.empty()) {
        throw std::invalid_argument(
            fmt::format("unknown expectation '{}'{}", word, suggestion(word, kind_names)));
    }
}

// It may stand behind a remark and a further ';', but not behind a ';' alone, which turns it off.
void read_comment(std::string_view text, std::uint32_t line, Expectations& into) {
    while (!text.empty() && !text.starts_with(';')) {
        std::string_view rest = text;
        const std::string word = take_keyword(rest);
        if (word == "expect") {
            return read_check(rest, line, into);
        }
        if (word == "send" && rest.starts_with('"')) {
            return into.typed_lines.push_back(only_quoted(rest));
        }
        if (word == "args" && begins_as_argument(rest)) {
            return read_arguments(rest, into);
        }
        const std::size_t further = text.find(" ;");
        text = further == std::string_view::npos ? "" : trimmed(text.substr(further + 2));
    }
}

}  // namespace

Expectations read_expectations(std::string_view source) {
    Expectations expectations;
    std::uint32_t number = 0;
    for (const std::string_view line : lines_of(source)) {
        ++number;
        std::optional<std::string_view> comment = line.starts_with('*') ? line.substr(1) : comment_of(line);
        // The line that an `expect error` is about may be too broken to have a comment, as with an open
        // quote.
        if (const std::size_t late = line.rfind("; expect error "); late != std::string_view::npos) {
            comment = line.substr(late + 1);
        }
        try {
            read_comment(trimmed(plain(comment.value_or(std::string_view{}))), number, expectations);
        } catch (const std::invalid_argument& problem) {
            expectations.problems.push_back({number, problem.what()});
        }
    }
    return expectations;
}

}  // namespace s305
