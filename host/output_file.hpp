#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "host/byte_reader.hpp"
#include "host/checksum.hpp"
#include "host/medium_place.hpp"

namespace s305 {

// A file, pipe or terminal that grows during a run. The first failure is thrown. After it nothing more is
// written, but all is kept, so that a resumed run can make it good.
class OutputFile {
public:
    OutputFile(std::string path, std::int64_t most_bytes);

    // Before open(): go on in the file instead of emptying it. Throws a Failure if it has been changed.
    void resume(const MediumPlace& saved);
    void open();
    void append(std::string_view bytes);
    void flush();
    void close();

    [[nodiscard]] bool has_pending() const { return !pending_.empty() && !failed_; }
    [[nodiscard]] bool is_terminal() const { return is_terminal_; }
    [[nodiscard]] bool is_within_a_line() const { return within_line_; }
    [[nodiscard]] MediumPlace reached() const;

private:
    [[nodiscard]] std::string name() const;
    void pass_what_is_there();
    void write_pending();
    void passed(std::size_t count);

    std::string path_;
    std::int64_t most_bytes_;
    Descriptor file_;
    bool is_regular_ = false;
    bool is_terminal_ = false;
    bool appends_ = false;
    // An earlier run from the same snapshot may have written beyond the saved place. That is not repeated.
    std::optional<ByteReader> already_there_;
    std::string pending_;
    std::int64_t written_ = 0;
    Checksum checksum_;
    bool within_line_ = false;
    bool failed_ = false;
};

}  // namespace s305
