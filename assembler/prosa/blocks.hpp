#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "assembler/error_log.hpp"
#include "assembler/prosa/line_stream.hpp"

namespace s305::assembler::prosa {

enum class Reading : std::uint8_t {
    assembled,
    skipped,
    doubtful,  // skipped, because an error hides whether it should be
};

// An open `.if` or `.repeat`.
struct Block {
    Kind kind = Kind::condition;
    Place opened_at;
    Reading reading = Reading::assembled;
    bool decides = false;  // its condition or count was worked out
    std::optional<Place> else_at;
    std::int64_t turns_left = 0;
    LineStream::Mark body;
    ScopeId outer_scope = global_scope;
};

// The open blocks. Each must end in the file or macro in which it began.
class Blocks {
public:
    explicit Blocks(ErrorLog& errors) : errors_{errors} {}

    [[nodiscard]] Reading reading() const {
        return open_.empty() ? Reading::assembled : open_.back().reading;
    }
    [[nodiscard]] bool in_repeat() const;

    // `value` is the condition or the count; none if it has an error or the block is itself skipped.
    Block& open(Kind kind, Place place, std::optional<std::int64_t> value);
    // The block that this directive continues or ends, now the innermost. Null, with an error, if there is
    // none.
    Block* match(Kind kind, std::string_view directive, Place place);
    void turn_to_else(Place place);
    void close();

    void enter_source() { floors_.push_back(open_.size()); }
    void leave_source();

private:
    std::size_t& depth_of(Kind kind) { return kind == Kind::repeat ? repeats_ : conditions_; }
    void close_unclosed();

    ErrorLog& errors_;
    std::vector<Block> open_;
    std::vector<std::size_t> floors_;  // for each open file or macro, how many blocks are outside it
    std::size_t conditions_ = 0;
    std::size_t repeats_ = 0;
};

}  // namespace s305::assembler::prosa
