#include "periphery/process/buffered_element.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "isa/spelling.hpp"

namespace s305 {
namespace {

constexpr unsigned bits_below_the_halves = BufferedElement::half_2_bit - 1;

}  // namespace

BufferedElement::BufferedElement(const ElementSetup& setup, Words words, Cycles gap)
    : ProcessElement{setup, words},
      is_input_{words.inputs != 0},
      words_{words.inputs + words.outputs},
      gap_{gap} {
    insist_on_one_input_a_word(setup);
    const std::vector<const Settings*> tables = settings_of_ports(setup);
    for (std::size_t index = 0; index < ports_.size(); ++index) {
        if (const Settings& settings = *tables[index]; settings.has("address") || settings.has("ring")) {
            devices_.at(ports_[index].word) = {Address{settings.number("address")}, settings.number("ring")};
        }
    }
    choose_analog(0);
}

void BufferedElement::choose_analog(unsigned channel) {
    analog_ = channel % 32;
    for (Device& device : devices_) {
        device.input = nullptr;
    }
    for (Port& port : ports_) {
        if (!port.is_output && port.is_on(analog_)) {
            devices_[port.word].input = &port;
        }
    }
}

void BufferedElement::withdraw(unsigned half) {
    halves_.at(half).length = {};
    settle();
}

void BufferedElement::settle() {
    note_change(true, now());
    take_turns(now());
    wake_by(next_wake(now()));
}

void BufferedElement::take_turns(Cycles cycle) {
    if (!is_ready(active_) && is_ready(1 - active_)) {
        active_ = 1 - active_;
    }
    if (start_signal_ != (with_start_signal_ && is_ready())) {
        start_signal_ = !start_signal_;
        follow_start_signal(start_signal_, cycle);
    }
    choose_stream();
}

// A request that is already there is not made twice.
void BufferedElement::request_by_program(Pattern words, bool hold_cpu) {
    const std::uint32_t asked = words.value() & ~(bit_of(words_) - 1);
    tally_.offered += std::popcount(asked & ~requests_);
    requests_ |= asked;
    if (hold_cpu && asked != 0) {
        held_for_ |= asked;
        wiring().cpu.hold();
    }
    settle();
}

void BufferedElement::offer(std::uint32_t bit, bool is_connected) {
    ++tally_.offered;
    if ((mask_.value() & bit) == 0 || !is_connected) {
        ++tally_.ignored;
    } else if ((requests_ & bit) != 0) {
        ++tally_.lost;
        errors_ = Teilwort{errors_.value() | status::too_long};
    } else {
        requests_ |= bit;
    }
}

bool BufferedElement::attach_device(unsigned word, const Word& presented) {
    return std::exchange(devices_.at(word).presented, &presented) == nullptr && takes_supplies() &&
           std::ranges::find(ports_, word, &Port::word) == ports_.end();
}

void BufferedElement::request_from_device(unsigned word, Cycles cycle) {
    offer(bit_of(word), true);
    wake_by(next_wake(cycle + Cycles{1}));
}

Cycles BufferedElement::next_wake(Cycles earliest) const {
    return servable() == 0 ? next_request() : std::min(next_request(), std::max(free_at_, earliest));
}

[[gnu::noinline, gnu::flatten]] Cycles BufferedElement::work(Cycles cycle) {
    take_requests(cycle, [&](const Port& port, Word before, Nanoseconds /*time*/) {
        if (!records_changes_ || note_change(port.value != before, cycle)) {
            offer(bit_of(port.word), port.is_on(analog_));
        }
    });
    if (cycle >= free_at_ && servable() != 0 && gets(cycle)) {
        serve(cycle);
    }
    return next_wake(cycle + Cycles{1});
}

void BufferedElement::serve(Cycles cycle) {
    const std::uint32_t bit = recording_ != 0 ? recording_ : std::bit_floor(servable());
    const auto word = static_cast<unsigned>(most_words - std::countr_zero(bit));
    if (recording_ == 0) {
        requests_ &= ~bit;
        if (records_changes_) {
            make_record(word, cycle);
        }
    }
    free_at_ = cycle + gap_;
    Half& half = halves_[active_];
    const bool jumps = (jump_.value() & bit) != 0;
    const Address cell = next_cell(word, cycle);
    const bool moved = move(word, cell, cycle);

    recording_ = record_.empty() ? 0 : bit;
    if (!jumps) {
        count_in(half);
    }
    if (recording_ == 0) {
        moved ? count_transfer() : count_out_of_range(protected_cell, cell.value());
        if (held_for_ == bit) {
            wiring().cpu.release(cycle + Cycles{1});
        }
        held_for_ &= ~bit;
    }
    if (!jumps && half.length == Address{}) {
        end_half(cycle);
    } else if (records_changes_ && recording_ == 0) {
        signal(cycle, status::done);
    }
}

Address BufferedElement::next_cell(unsigned word, Cycles cycle) {
    Device& device = devices_[word];
    const bool jumps = (jump_.value() & bit_of(word)) != 0;
    const Address cell = jumps ? device.cell() : mixed_address(device);
    device.go_round();
    if (jumps) {
        on_jump(word, cycle);
    }
    return cell;
}

bool BufferedElement::move(unsigned word, Address cell, Cycles cycle) {
    if (!is_input_) {
        put_out(word, analog_, core().read(cell), cycle);
        return true;
    }
    const Word value = record_.empty() ? input_of(word, cycle) : record_.back();
    if (!record_.empty()) {
        record_.pop_back();
    }
    if (core().is_protected(cell)) {
        errors_ = Teilwort{errors_.value() | status::protected_cell};
        return false;
    }
    core().write(cell, value);
    return true;
}

void BufferedElement::end_half(Cycles cycle) {
    last_out_ = active_;
    halves_[active_].status = errors_;
    signal(cycle, status::done | (active_ == 1 ? half_2_bit : 0));
    take_turns(cycle);
    on_run_out();
}

void BufferedElement::signal(Cycles cycle, unsigned status) {
    if (with_bap_ || with_map_) {
        report(cycle + Cycles{1}, status | std::exchange(errors_, {}).value(), bits_below_the_halves,
               {with_bap_, with_map_});
    }
}

bool BufferedElement::note_change(bool changed, Cycles cycle) {
    still_samples_ = changed ? 0 : still_samples_ + 1;
    still_since_ = changed ? cycle : still_since_;
    return changed;
}

// Nobody can tell whether a sampled plant or wave will ever change again, and a run must be able to end.
bool BufferedElement::has_fallen_still() const {
    return still_samples_ >= 1000 && now() - still_since_ >= std::chrono::hours{1};
}

bool BufferedElement::is_fed(unsigned word) const {
    return (mask_.value() & bit_of(word)) != 0 && std::ranges::any_of(ports_, [&](const Port& port) {
               return port.word == word && port.is_on(analog_) && port.source.goes_on_for_ever() &&
                      (!records_changes_ || (port.source.values().vary() && !has_fallen_still()));
           });
}

bool BufferedElement::puts_out_for_ever(unsigned word) const {
    return is_fed(word) && (is_ready() || (jump_.value() & bit_of(word)) != 0);
}

// An endless source is work only for as long as it brings a half nearer to its end.
bool BufferedElement::has_work() const {
    const bool fills = is_ready() && counts_length_;
    for (unsigned word = 1; word <= words_; ++word) {
        const std::uint32_t bit = bit_of(word);
        const bool last_request = (servable() & bit) != 0 && ((held_for_ & bit) != 0 || !is_fed(word));
        if (last_request || (fills && (jump_.value() & bit) == 0 && is_fed(word))) {
            return true;
        }
    }
    return ProcessElement::has_work();
}

std::string BufferedElement::why_it_stands() const {
    if (!is_ready()) {
        return requests_ != 0 ? "has requests waiting, but no half that is ready" : "";
    }
    const bool is_open = std::ranges::any_of(
        ports_, [&](const Port& port) { return (mask_.value() & bit_of(port.word)) != 0; });
    if (!ports_.empty() && !is_open) {
        return "has a half ready, but its mask lets none of its words in; KMAR or EV7 sets it";
    }
    if (!start_signal_ &&
        std::ranges::any_of(ports_, [](const Port& port) { return port.source.is_gated(); })) {
        return "has a half ready, but gives no start signal to its gated sources";
    }
    if (!ports_.empty() &&
        std::ranges::all_of(ports_, [](const Port& port) { return port.source.is_passive(); })) {
        return "has a half ready, but nothing outside asks for a word; that takes a 'period', a 'rate' or a "
               "'time'";
    }
    if (has_fallen_still()) {
        return "has seen no change for an hour; with --limit it would wait on";
    }
    return counts_length_ ? fmt::format("has room for {} in half {}, but no more requests will come",
                                        counted(halves_[active_].length.value(), "more word"), active_ + 1)
                          : "has a half whose length does not count, so it never ends";
}

std::int64_t BufferedElement::waiting() const {
    return std::popcount(requests_) + std::popcount(recording_);
}

void BufferedElement::visit(StateVisitor& state) {
    ProcessElement::visit(state);
    state.array("halves", halves_, [&](Half& half) {
        state.group({}, [&] {
            state.field("address", half.address);
            state.field("length", half.length);
            state.field("enabled", half.enabled);
            state.field("status", half.status);
        });
    });
    state.array("turns", devices_, [&](Device& device) { state.field({}, device.turn, 0, device.ring - 1); });
    state.field("mask", mask_);
    state.field("jump", jump_);
    state.field("mix", mix_);
    state.field("counts_length", counts_length_);
    state.field("counts_address", counts_address_);
    state.field("with_bap", with_bap_);
    state.field("with_map", with_map_);
    state.field("with_start_signal", with_start_signal_);
    state.list("record", record_, std::size_t{2} * most_words);
    state.field("active", active_, 0, 1);
    state.field("last_out", last_out_, 0, 1);
    state.field("analog", analog_, 0, 31);
    state.field("requests", requests_, 0, Pattern::mask);
    state.field("recording", recording_, 0, Pattern::mask);
    state.require(((requests_ | recording_) & (bit_of(words_) - 1)) == 0 && std::popcount(recording_) <= 1,
                  "only its own words ask");
    state.field("held_for", held_for_, 0, Pattern::mask);
    state.field("errors", errors_);
    state.field("start_signal", start_signal_);
    state.field("free_at", free_at_);
    state.field("still_samples", still_samples_);
    state.field("still_since", still_since_);
    choose_analog(analog_);
    choose_stream();
}

}  // namespace s305
