#include "assembler/prosa/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "assembler/limits.hpp"

namespace s305::assembler::prosa {
namespace {

std::string_view opener_of(Kind kind) {
    return kind == Kind::repeat ? ".repeat" : ".if";
}

}  // namespace

bool Blocks::in_repeat() const {
    return std::any_of(open_.begin() + static_cast<std::ptrdiff_t>(floors_.back()), open_.end(),
                       [](const Block& block) { return block.kind == Kind::repeat; });
}

Block& Blocks::open(Kind kind, Place place, std::optional<std::int64_t> value) {
    if (++depth_of(kind) > most_nesting) {
        errors_.add_fatal(
            place, fmt::format("{} is nested deeper than the limit of {}", opener_of(kind), most_nesting));
    }
    Reading inside = reading() == Reading::assembled ? Reading::doubtful : reading();
    if (value) {
        inside = *value != 0 ? Reading::assembled : Reading::skipped;
    }
    return open_.emplace_back(Block{kind, place, inside, value.has_value()});
}

Block* Blocks::match(Kind kind, std::string_view directive, Place place) {
    if (std::none_of(open_.rbegin(), open_.rend() - static_cast<std::ptrdiff_t>(floors_.back()),
                     [kind](const Block& block) { return block.kind == kind; })) {
        errors_.add(place, fmt::format("this {} has no {}", directive, opener_of(kind)));
        return nullptr;
    }
    while (open_.back().kind != kind) {
        close_unclosed();
    }
    return &open_.back();
}

void Blocks::turn_to_else(Place place) {
    Block* block = match(Kind::condition, ".else", place);
    if (block == nullptr) {
        return;
    }
    if (block->else_at) {
        errors_.add({place, "this .if already has an .else", Note{*block->else_at, "the first one is here"}});
        block->reading = Reading::doubtful;
        return;
    }
    block->else_at = place;
    if (block->decides) {
        block->reading = block->reading == Reading::assembled ? Reading::skipped : Reading::assembled;
    }
}

void Blocks::close() {
    --depth_of(open_.back().kind);
    open_.pop_back();
}

void Blocks::close_unclosed() {
    const Block& block = open_.back();
    errors_.add(block.opened_at,
                fmt::format("this {} is not closed: its {} is missing", opener_of(block.kind),
                            block.kind == Kind::repeat ? ".endr" : ".endif"));
    if (block.reading != Reading::assembled) {
        errors_.note_unread_source();
    }
    close();
}

void Blocks::leave_source() {
    while (open_.size() > floors_.back()) {
        close_unclosed();
    }
    floors_.pop_back();
}

}  // namespace s305::assembler::prosa
