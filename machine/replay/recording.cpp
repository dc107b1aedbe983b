#include "machine/replay/recording.hpp"

#include <fmt/format.h>

#include <charconv>

#include "host/line_reader.hpp"

namespace s305 {
namespace {

constexpr std::size_t longest_header = 64;
constexpr std::size_t longest_head = std::size_t{256} << 20;
constexpr std::size_t longest_entry = std::size_t{16} << 20;
constexpr std::size_t sum_length = 8;

// As in a URL, so that it holds no blank and no line end.
std::string escaped(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) {
        if (byte > ' ' && byte <= '~' && byte != '%') {
            text += byte;
        } else {
            fmt::format_to(std::back_inserter(text), "%{:02X}", static_cast<unsigned char>(byte));
        }
    }
    return text;
}

std::string unescaped(std::string_view text) {
    std::string bytes;
    while (!text.empty()) {
        const bool is_escape = text.front() == '%' && text.size() >= 3;
        auto byte = static_cast<unsigned char>(text.front());
        if (is_escape) {
            std::from_chars(&text[1], &text[1] + 2, byte, 16);
        }
        bytes += static_cast<char>(byte);
        text.remove_prefix(is_escape ? 3 : 1);
    }
    return bytes;
}

std::string short_sum(Checksum& sum, std::string_view text) {
    const std::string hex = sum.add(text).hex();
    return hex.substr(hex.size() - sum_length);
}

std::string_view take_field(std::string_view& text) {
    const std::string_view field = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(field.size() + 1, text.size()));
    return field;
}

}  // namespace

void RecordedStart::visit(StateVisitor& state) {
    state.field("condition_a", condition_a);
    state.field("condition_b", condition_b);
    state.field("lets_sources_run_on", lets_sources_run_on);
    state.field("is_resumed", is_resumed);
}

std::string fingerprint_of(const Machine& machine, const Checksum& sent) {
    const CentralUnit& cpu = machine.cpu();
    std::string core(std::size_t{3} * core_size, '\0');
    for (std::size_t cell = 0; cell < core_size; ++cell) {
        for (std::size_t byte = 0; byte < 3; ++byte) {
            core[3 * cell + byte] = static_cast<char>(cpu.core[Address{cell}].value() >> 8 * byte);
        }
    }
    return Checksum{sent}
        .add(fmt::format("{} {} {} {} {}", machine.now().count(), cpu.instructions(),
                         cpu.registers.bz.value(), cpu.registers.la.word().value(),
                         cpu.registers.ra.word().value()))
        .add(core)
        .hex();
}

std::string EntryWriter::line_of(const Entry& entry) {
    const std::string text =
        fmt::format("{} {} {} {} {} {} {} ", entry.cycle.count(), entry.kind, entry.subject, entry.number,
                    entry.delay.count(), escaped(entry.bytes), entry.fingerprint);
    return text + short_sum(sum_, text) + '\n';
}

EntryReader::EntryReader(const std::string& path) : file_{path} {}

std::string EntryReader::read_line(std::size_t longest) {
    std::size_t end = file_.buffered().find('\n');
    while (end == std::string_view::npos && file_.buffered().size() <= longest) {
        const std::size_t searched = file_.buffered().size();
        if (file_.fill({}) != Arrival::here) {
            break;
        }
        end = file_.buffered().find('\n', searched);
    }
    std::string line{file_.buffered().substr(0, std::min(end, longest) + 1)};
    file_.take(line.size());
    ++lines_read_;
    return line;
}

StoredFile EntryReader::read_head() {
    std::string head = read_line(longest_header);
    const std::size_t header_size = head.size();
    head += begins_as_stored(head) ? read_line(longest_head) : "";
    if (head.size() - header_size > longest_head) {
        throw SizeLimit{longest_head, "the head of a recording"}.passed_at(place());
    }
    return StoredFile{recording_format, file_.name(), head};
}

Entry EntryReader::read_entry() {
    const std::string line = read_line(longest_entry);
    if (!line.ends_with('\n') && line.size() < longest_entry) {
        throw failure_at(StopReason::input, place(),
                         "the recording was cut short here; it has been replayed up to its last whole entry");
    }
    std::string_view text =
        std::string_view{line}.substr(0, line.size() - std::min(line.size(), sum_length + 1));
    bool is_sound = line.ends_with(short_sum(sum_, text) + '\n');
    const auto take_number = [&](std::int64_t most) {
        const std::int64_t number = parse_number(take_field(text)).value_or(-1);
        is_sound = is_sound && number >= 0 && number <= most;
        return number;
    };
    Entry entry{Cycles{take_number((end_of_time + end_of_time / 4).count())},
                std::string{take_field(text)},
                std::string{take_field(text)},
                take_number(StateVisitor::largest_count),
                Nanoseconds{take_number(Nanoseconds{std::chrono::hours{1}}.count())},
                unescaped(take_field(text)),
                std::string{take_field(text)}};
    if (!is_sound) {
        throw failure_at(StopReason::input, place(),
                         "the recording is damaged here; it has been replayed up to its last whole entry");
    }
    return entry;
}

std::string EntryReader::place() const {
    return fmt::format("{}:{}", file_.name(), lines_read_);
}

}  // namespace s305
