#include "machine/debug/loaded_medium.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "host/whole_file.hpp"
#include "isa/spelling.hpp"
#include "kernel/stop.hpp"

namespace s305 {

LoadedMedium::LoadedMedium(const ElementType& reader, std::string its_path) : path{std::move(its_path)} {
    constexpr SizeLimit limit{std::size_t{16} << 20, "a medium that is loaded by hand"};
    if (!reader.is_reader()) {
        throw failure_at(StopReason::usage, path, fmt::format("a {} reads no medium", reader.name));
    }
    if (std::error_code ignored; path == standard_stream || std::filesystem::is_other(path, ignored)) {
        throw failure_at(StopReason::usage, path, "a pipe or a device cannot be loaded by hand");
    }
    if (reader.name == "tape-reader") {
        frames = read_bytes(path, limit);
        return;
    }
    const std::string text = read_text(path, limit);
    if (constexpr std::int64_t most_cards = 250'000; std::ranges::count(text, '\n') > most_cards) {
        throw failure_at(StopReason::input, path,
                         fmt::format("a deck that is loaded by hand has at most {} cards", most_cards));
    }
    const std::vector<std::string_view> lines = lines_of(text);
    cards.assign(lines.begin(), lines.end());
}

}  // namespace s305
