#include "host/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "host/process.hpp"
#include "host/whole_file.hpp"

namespace s305 {
namespace {

constexpr std::size_t buffer_size = 65536;

}  // namespace

OutputFile::OutputFile(std::string path, std::int64_t most_bytes)
    : path_{std::move(path)}, most_bytes_{most_bytes} {}

std::string OutputFile::name() const {
    return names_standard_output(path_) ? "standard output" : path_;
}

void OutputFile::resume(const MediumPlace& saved) {
    appends_ = true;
    pending_ += saved.unwritten;
    std::error_code ignored;
    const bool is_file = !names_standard_output(path_) && std::filesystem::is_regular_file(path_, ignored);
    const bool same_path = !saved.path.empty() && follow_links(path_) == saved.path;
    // Under a new name, an empty file simply takes the rest.
    if (!same_path && (!is_file || std::filesystem::file_size(path_, ignored) == 0)) {
        return;
    }

    // Output that went elsewhere so far goes behind whatever this file holds.
    const std::int64_t known = saved.path.empty() ? StateVisitor::largest_count : saved.position;
    if (is_file) {
        ByteReader& old = already_there_.emplace(path_);
        while (written_ < known && old.fill({}) == Arrival::here) {
            const std::string_view part = old.buffered().substr(0, known - written_);
            checksum_.add(part);
            written_ += std::ssize(part);
            old.take(part.size());
        }
    }
    if (!saved.path.empty() && (written_ != saved.position || checksum_.hex() != saved.checksum)) {
        throw failure_at(
            StopReason::input, path_,
            fmt::format("the medium has changed: it does not begin with the {} bytes that the saved "
                        "run had written; name a new file for the rest",
                        saved.position));
    }
}

void OutputFile::open() {
    file_ = open_to_write(path_, O_CREAT | (appends_ ? O_APPEND : O_TRUNC));
    is_regular_ = !names_standard_output(path_) && file_.is_regular_file();
    is_terminal_ = file_.is_terminal();
}

void OutputFile::append(std::string_view bytes) {
    const bool too_much = written_ + std::ssize(pending_) + std::ssize(bytes) > most_bytes_;
    if (failed_ || !too_much) {
        pending_ += bytes;
        if (pending_.size() >= buffer_size) {
            flush();
        }
        return;
    }
    // What came before is written; a line is not cut in two.
    try {
        flush();
    } catch (const Failure&) {
        pending_ += bytes;
        throw;
    }
    pending_ += bytes;
    failed_ = true;
    throw failure_at(
        StopReason::io, name(),
        fmt::format("it would grow past the limit of {} bytes; --max-output sets it", most_bytes_));
}

void OutputFile::flush() {
    if (has_pending()) {
        failed_ = true;
        pass_what_is_there();
        write_pending();
        failed_ = false;
    }
}

void OutputFile::pass_what_is_there() {
    while (already_there_ && !pending_.empty()) {
        if (already_there_->buffered().empty() && already_there_->fill({}) != Arrival::here) {
            already_there_.reset();
            break;
        }
        const std::string_view there = already_there_->buffered().substr(0, pending_.size());
        if (!pending_.starts_with(there)) {
            throw failure_at(
                StopReason::input, path_,
                fmt::format("the medium has changed: behind byte {} it holds something that this run "
                            "does not write; name a new file for the rest",
                            written_));
        }
        already_there_->take(there.size());
        passed(there.size());
    }
}

void OutputFile::write_pending() {
    const Written written = write_bytes(file_.number(), pending_);
    passed(written.count);
    if (written.error == EINTR) {
        heed_signal();
    }
    if (written.error != 0) {
        throw io_failure(name(), "write it", written.error);
    }
}

void OutputFile::passed(std::size_t count) {
    if (count != 0) {
        within_line_ = pending_[count - 1] != '\n';
        checksum_.add(std::string_view{pending_}.substr(0, count));
        written_ += static_cast<std::int64_t>(count);
        pending_.erase(0, count);
    }
}

void OutputFile::close() {
    flush();
    if (const int error = names_standard_output(path_) ? 0 : file_.close(); error != 0) {
        throw io_failure(name(), "write it", error);
    }
}

MediumPlace OutputFile::reached() const {
    return {.position = written_,
            .checksum = checksum_.hex(),
            .path = is_regular_ ? follow_links(path_).string() : std::string{},
            .unwritten = pending_};
}

}  // namespace s305
