#include "periphery/signals/text_lines.hpp"

#include <fmt/core.h>

namespace s305 {
namespace {

constexpr std::size_t head_bytes = std::size_t{4} << 20;

}  // namespace

TextLines::TextLines(Door& door, const std::string& medium, const std::string& path)
    : door_{door}, path_{path}, source_{door.lines(medium, {&path, 1})} {
    std::string line;
    for (std::size_t bytes = 0; has_more_ && head_.size() < head_lines && bytes < head_bytes;
         bytes += line.size()) {
        has_more_ = read(std::ssize(head_), line);
        if (has_more_) {
            head_.push_back(line);
        }
    }
}

bool TextLines::read(std::int64_t index, std::string& line) {
    if (index < std::ssize(head_)) {
        line = head_[index];
        return true;
    }
    switch (has_more_ ? source_.read(index, all_patience, line) : Arrival::ended) {
    case Arrival::here:
        bytes_read_ += line.size() + 1;
        if (bytes_read_ > most_bytes_) {
            throw wrong(index, fmt::format("this is past the limit of {} MiB for a file that is read whole",
                                           most_bytes_ >> 20));
        }
        return true;
    case Arrival::ended:
        return false;
    case Arrival::later:
        throw Failure{StopReason::limit,
                      fmt::format("s305: the limit was reached while waiting for {}", path_)};
    case Arrival::halted:
        break;
    }
    throw Failure{*door_.failure()};
}

std::string TextLines::place(std::int64_t index) const {
    return fmt::format("{}:{}", path_, index + 1);
}

Failure TextLines::wrong(std::int64_t index, std::string_view cause) const {
    return failure_at(StopReason::input, place(index), cause);
}

}  // namespace s305
