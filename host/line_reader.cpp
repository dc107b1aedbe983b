#include "host/line_reader.hpp"

#include <fmt/core.h>

#include <boost/locale/utf.hpp>
#include <iterator>

namespace s305 {
namespace {

namespace utf = boost::locale::utf;

constexpr char32_t replacement_character = 0xFFFD;
constexpr char ctrl_z = 0x1A;
constexpr std::string_view utf8_bom = "\xEF\xBB\xBF";

// The bytes 0x80 to 0x9F of Windows-1252. The others are their own code points.
constexpr std::u16string_view windows_1252 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
static_assert(windows_1252.size() == 32);

void append_utf8(std::string& text, char32_t character) {
    utf::utf_traits<char>::encode(utf::is_valid_codepoint(character) ? character : replacement_character,
                                  std::back_inserter(text));
}

std::string from_windows_1252(std::string_view raw) {
    std::string text;
    for (const char each : raw) {
        const auto byte = static_cast<unsigned char>(each);
        append_utf8(text, byte >= 0x80 && byte < 0xA0 ? windows_1252[byte - 0x80] : byte);
    }
    return text;
}

}  // namespace

Failure SizeLimit::passed_at(std::string_view place) const {
    return failure_at(reason, place,
                      fmt::format("this is past the limit of {} MiB for {}", bytes >> 20, of_what));
}

bool is_utf8(std::string_view bytes) {
    for (const auto* next = bytes.begin(); next != bytes.end();) {
        if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, bytes.end()))) {
            return false;
        }
    }
    return true;
}

std::string LineReader::place(std::int64_t line_number) const {
    return fmt::format("{}:{}", bytes_.name(), line_number);
}

Arrival LineReader::read(std::string& line, const Waiting& waiting) {
    while (true) {
        const Arrival arrival = read_raw(line, waiting);
        if (arrival != Arrival::here) {
            return arrival;
        }
        ++lines_read_;
        // On any line, since files get joined with cat.
        if (line.starts_with(utf8_bom)) {
            line.erase(0, utf8_bom.size());
        }
        if (!line.ends_with(ctrl_z)) {
            return arrival;
        }
        line.erase(line.find_last_not_of(ctrl_z) + 1);
        if (!line.empty()) {
            return arrival;
        }
    }
}

Arrival LineReader::read_raw(std::string& line, const Waiting& waiting) {
    bool ended = false;
    while (!detect_encoding(ended) || !take_line(line)) {
        if (ended) {
            line = decoded(bytes_.buffered());
            bytes_.take(bytes_.buffered().size());
            scanned_ = 0;
            return line.empty() || line == utf8_bom ? Arrival::ended : Arrival::here;
        }
        const Arrival arrival = bytes_.fill(waiting);
        if (arrival == Arrival::later) {
            return arrival;
        }
        ended = arrival == Arrival::ended;
    }
    return Arrival::here;
}

// UTF-16 without a BOM shows by the zero halves of its first two characters.
bool LineReader::detect_encoding(bool ended) {
    if (encoding_ != Encoding::unknown) {
        return true;
    }
    const std::string_view start = bytes_.buffered().substr(0, 4);
    if (start.size() < 4 && !ended && start.find_first_of("\r\n") == std::string_view::npos) {
        return false;
    }
    const auto zero_at = [&](std::size_t first) {
        return start.size() == 4 && start[first] == 0 && start[first + 2] == 0 && start[1 - first] != 0;
    };
    if (start.starts_with("\xFF\xFE") || zero_at(1)) {
        encoding_ = Encoding::utf16_little;
    } else if (start.starts_with("\xFE\xFF") || zero_at(0)) {
        encoding_ = Encoding::utf16_big;
    } else {
        encoding_ = Encoding::bytes;
    }
    return true;
}

char32_t LineReader::unit_at(std::string_view text, std::size_t offset) const {
    const char32_t first = static_cast<unsigned char>(text[offset]);
    if (encoding_ == Encoding::bytes) {
        return first;
    }
    const char32_t second = static_cast<unsigned char>(text[offset + 1]);
    return encoding_ == Encoding::utf16_big ? first << 8 | second : second << 8 | first;
}

bool LineReader::take_line(std::string& line) {
    const std::size_t unit = unit_size();
    if (after_cr_ && bytes_.buffered().size() >= unit) {
        after_cr_ = false;
        bytes_.take(unit_at(bytes_.buffered(), 0) == '\n' ? unit : 0);
    }
    const std::string_view text = bytes_.buffered();
    for (; scanned_ + unit <= text.size(); scanned_ += unit) {
        const char32_t character = unit_at(text, scanned_);
        if (character == '\n' || character == '\r') {
            line = decoded(text.substr(0, scanned_));
            after_cr_ = character == '\r';
            bytes_.take(std::exchange(scanned_, 0) + unit);
            return true;
        }
        if (scanned_ >= line_limit_.bytes * unit) {
            throw line_limit_.passed_at(place(lines_read_ + 1));
        }
    }
    return false;
}

std::string LineReader::decoded(std::string_view raw) const {
    if (encoding_ == Encoding::bytes) {
        return is_utf8(raw) ? std::string{raw}
                            : from_windows_1252(raw.substr(raw.starts_with(utf8_bom) ? 3 : 0));
    }
    std::u16string units;
    for (std::size_t offset = 0; offset + 1 < raw.size(); offset += 2) {
        units += static_cast<char16_t>(unit_at(raw, offset));
    }
    std::string text;
    for (auto next = units.begin(); next != units.end();) {
        append_utf8(text, utf::utf_traits<char16_t>::decode(next, units.end()));
    }
    // DOS tools add their Ctrl-Z as one byte even here.
    if (raw.size() % 2 != 0 && raw.back() != ctrl_z) {
        append_utf8(text, replacement_character);
    }
    return text;
}

void LineReader::rewind() {
    bytes_.rewind();
    scanned_ = 0;
    after_cr_ = false;
    lines_read_ = 0;
}

}  // namespace s305
