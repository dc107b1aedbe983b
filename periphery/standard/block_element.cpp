#include "periphery/standard/block_element.hpp"

#include <algorithm>
#include <utility>

#include "isa/text_code.hpp"

namespace s305 {
namespace {

constexpr unsigned last_mode_number = 5;
constexpr unsigned abort_number = 7;
constexpr unsigned error_bits = status::done - 1;
constexpr std::int64_t longest_block = std::int64_t{1} << 24;

}  // namespace

void Block::visit(StateVisitor& state) {
    constexpr auto modes = std::to_array<std::string_view>(
        {"text_in", "text_out", "bytes_in", "bytes_out", "packed_in", "packed_out"});
    state.choice("mode", mode, modes);
    state.field("first", first);
    state.field("length", length, 0, longest_block);
}

BlockElement::BlockElement(const ElementSetup& setup, Nanoseconds beat, Outlet outlet)
    : Element{setup.wiring, setup.channel}, beat_{beat}, outlet_{std::move(outlet)} {}

void BlockElement::on_ea(unsigned number, Address operand) {
    if (number == abort_number) {
        // A report that has begun is this block's, and must stay in one place.
        if (!reporting()) {
            aim_reports(operand);
        }
        abort();
    } else if (!busy()) {
        aim_reports(operand);
        if (number <= last_mode_number) {
            block_.mode = static_cast<BlockMode>(number);
            count_cell_.reset();
        }
    }
}

void BlockElement::on_ev(unsigned number, Address operand) {
    if (busy()) {
        return;
    }
    if (number == 0) {
        block_.first = operand;
    } else if (number == 2) {
        count_cell_ = operand;
    } else if (number == 1) {
        block_.length = operand.value();
        begin_block();
    }
}

void BlockElement::start(const Block& block) {
    aim_reports(Address{});
    count_cell_.reset();
    block_ = block;
    begin_block();
}

void BlockElement::begin_block() {
    step_ = Step::moving;
    started_ = now();
    beats_ = 0;
    moved_ = 0;
    status_ = Teilwort{status::done};
    if (block_.length == 0) {
        close_block(now());
    } else if (!is_input(block_.mode) && outlet_.exists()) {
        wake_at(now());
    } else if (!is_input(block_.mode) || !begin_input()) {
        add_status(status::not_ready);
        close_block(now());
    }
}

// What has left core still reaches the medium.
void BlockElement::abort() {
    if (!busy()) {
        report(now(), status::done, error_bits);
    }
    if (step_ == Step::idle) {
        return;
    }
    if (step_ == Step::moving && is_input(block_.mode)) {
        abandon_input();
    } else if (step_ == Step::moving && moved_ != 0) {
        end_output();
    }
    beats_ = 0;
    close_block(now());
}

void BlockElement::wake(Cycles cycle) {
    deliver();
    if (step_ == Step::closing) {
        finish_block(cycle);
    } else if (is_input(block_.mode)) {
        move_input(cycle);
    } else {
        move_output(cycle);
    }
}

std::optional<std::uint8_t> BlockElement::next_output() const {
    if (moved_ >= block_.length) {
        return std::nullopt;
    }
    if (is_bytes(block_.mode)) {
        return static_cast<std::uint8_t>(core()[block_.first + moved_].value());
    }
    const Teilwort code = core().teilwort(block_.first, moved_);
    if (code == end_mark && block_.mode == BlockMode::text_out) {
        return std::nullopt;
    }
    return static_cast<std::uint8_t>(code.value());
}

// An end mark has to be fetched like any Teilwort.
void BlockElement::move_output(Cycles cycle) {
    if (moved_ < block_.length && !claim(cycle)) {
        return;
    }
    if (const std::optional<std::uint8_t> unit = next_output()) {
        put(*unit);
        count_unit();
        wake_at(std::max(cycle + unit_gap, end_of_beats()));
    } else {
        end_output();
        close_block(cycle);
    }
}

void BlockElement::emit(std::string_view bytes) {
    outlet_.hold(bytes);
    ++beats_;
}

void BlockElement::deliver() {
    if (!outlet_.deliver()) {
        wiring().host_calls = true;
    }
}

Cycles BlockElement::end_of_beats() const {
    return started_ + cycle_at(beats_ * beat_);
}

void BlockElement::count_unit() {
    ++moved_;
    count_transfer();
}

void BlockElement::close_block(Cycles cycle) {
    step_ = Step::closing;
    wake_at(std::max(cycle, end_of_beats()));
}

void BlockElement::finish_block(Cycles cycle) {
    if (count_cell_) {
        if (!claim(cycle)) {
            return;
        }
        if (core().is_protected(*count_cell_)) {
            add_status(status::protected_cell);
        } else {
            core()[*count_cell_] = Word{moved_};
        }
    }
    step_ = Step::idle;
    report(cycle, status_.value(), error_bits);
}

void BlockElement::run_out() {
    if (step_ == Step::moving && !is_input(block_.mode)) {
        while (const std::optional<std::uint8_t> unit = next_output()) {
            put(*unit);
            count_unit();
        }
        end_output();
        step_ = Step::closing;
    }
    deliver();
}

void BlockElement::visit(StateVisitor& state) {
    constexpr auto steps = std::to_array<std::string_view>({"idle", "moving", "closing"});
    Element::visit(state);
    state.field("block", block_);
    state.field("count_cell", count_cell_);
    state.choice("step", step_, steps);
    state.field("started", started_);
    state.field("beats", beats_, 0, (longest_time + longest_time / 2) / beat_);
    state.field("moved", moved_, 0, longest_block);
    state.field("status", status_);
    if (outlet_.exists()) {
        state.field("output", outlet_);
    }
}

}  // namespace s305
