#include "machine/testing/junit.hpp"

#include <fmt/format.h>

#include "isa/text_code.hpp"

namespace s305 {
namespace {

// XML 1.0 has no way to write most control characters.
std::string escaped(std::string_view text) {
    std::string xml;
    while (!text.empty()) {
        const char32_t character = take_character(text);
        const bool allowed =
            character == '\t' || character == '\n' || (character >= ' ' && character < 0xD800) ||
            (character >= 0xE000 && character <= 0xFFFD) || (character >= 0x10000 && character <= 0x10FFFF);
        if (character >= ' ' && character < 0x7F &&
            std::u32string_view{U"<>&\"'"}.find(character) == std::string::npos) {
            xml += static_cast<char>(character);
        } else {
            xml += fmt::format("&#{};", allowed ? std::uint32_t{character} : 0xFFFD);
        }
    }
    return xml;
}

}  // namespace

std::string as_junit(const std::vector<TestResult>& results) {
    std::string cases;
    int failures = 0;
    double seconds = 0;
    for (const TestResult& result : results) {
        seconds += result.seconds;
        cases += fmt::format(R"(    <testcase classname="s305" name="{}" time="{:.3f}")",
                             escaped(result.path), result.seconds);
        if (result.differences.empty()) {
            cases += "/>\n";
            continue;
        }
        ++failures;
        cases += fmt::format(">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                             escaped(lines_of(result.differences.front()).front()),
                             escaped(fmt::format("{}", fmt::join(result.differences, "\n"))));
    }
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="s305" tests="{}" failures="{}" errors="0" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                       results.size(), failures, seconds, cases);
}

}  // namespace s305
