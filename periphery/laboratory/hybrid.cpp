#include "periphery/laboratory/hybrid.hpp"

namespace s305 {
namespace {

// The figures with the words' layouts are lost, so these are chosen.
enum class HybridWord { to_analog, to_digital, control, nothing };
constexpr std::uint32_t last_word_flag = 1U << 23;
constexpr std::uint32_t store_bit = 1;
constexpr std::uint32_t track_bit = 2;
constexpr std::uint32_t zero_bit = 4;
constexpr std::uint32_t initial_bit = 8;

HybridWord kind_of_hybrid_word(Word word) {
    return static_cast<HybridWord>(word.value() >> 21 & 3);
}

// The conversions take 5 and 22.5 µs (documented). The rests are fitted: with a cycle to fetch each word,
// five of each take the paper's 180 µs.
struct HybridTimes {
    Cycles conversion;
    Cycles rest;
};
constexpr auto hybrid_times = std::to_array<HybridTimes>(
    {{Cycles{4}, Cycles{2}}, {Cycles{15}, Cycles{1}}, {Cycles{1}, Cycles{1}}, {Cycles{1}, Cycles{1}}});

// Fitted to his 70 µs for putting out four values.
constexpr Cycles hybrid_start_time{19};

}  // namespace

Hybrid::Hybrid(const ElementSetup& setup)
    : ProcessElement{setup, {converters, converters}},
      orders_{setup, "p3_out", [this](Cycles cycle) { begin_word(cycle); }},
      results_{setup, "p3_in"} {
    insist_on_one_input_a_word(setup);
    for (const Settings& input : setup.inputs) {
        if (input.text("source") == "plant") {
            plants_.push_back(&setup.board.terminal_of(input, "output").plant);
        }
    }
    for (std::size_t index = 0; index < setup.outputs.size(); ++index) {
        setup.outputs[index].insist(
            ports_[setup.inputs.size() + index].source.is_passive(), {},
            "only a program makes a converter put out a word; take the 'period' or 'rate' away");
    }
}

void Hybrid::on_ea(unsigned number, Address /*operand*/) {
    if (number == 0 && stage_ == Stage::idle) {
        last_input_ = last_output_ = 0;
        orders_.word = {};
        stage_ = Stage::settling;
        step_at_ = now() + hybrid_start_time;
        wake_by(step_at_);
    }
}

void Hybrid::fetch(Cycles cycle) {
    stage_ = Stage::fetching;
    step_at_ = never;
    orders_.request(cycle);
}

void Hybrid::begin_word(Cycles cycle) {
    const HybridWord kind = kind_of_hybrid_word(orders_.word);
    if (kind == HybridWord::to_digital) {
        const unsigned converter = converter_of_word(last_input_);
        sampled_ = is_storing_ ? stored_[converter] : sample(converter, cycle);
    }
    stage_ = Stage::converting;
    step_at_ = cycle + hybrid_times.at(static_cast<std::size_t>(kind)).conversion;
    wake_by(step_at_);
}

void Hybrid::wake(Cycles cycle) {
    take_requests(cycle);
    if (step_at_ <= cycle && stage_ == Stage::converting) {
        end_word(cycle);
    } else if (step_at_ <= cycle && has_flag(orders_.word, last_word_flag)) {
        stage_ = Stage::idle;
        step_at_ = never;
    } else if (step_at_ <= cycle) {
        fetch(cycle);
    }
    wake_at(std::min(step_at_, next_request()));
}

void Hybrid::end_word(Cycles cycle) {
    const HybridWord kind = kind_of_hybrid_word(orders_.word);
    if (kind == HybridWord::to_analog) {
        put_out(converter_of_word(last_output_), 0, Word{sign_extend<15>(orders_.word.value())}, cycle);
    } else if (kind == HybridWord::to_digital) {
        results_.word = sampled_;
        results_.request(cycle);
    } else if (kind == HybridWord::control) {
        control(cycle);
    }
    ++tally_.offered;
    count_transfer();
    stage_ = Stage::settling;
    step_at_ = cycle + hybrid_times.at(static_cast<std::size_t>(kind)).rest;
}

void Hybrid::control(Cycles cycle) {
    const auto has = [&](std::uint32_t bit) { return has_flag(orders_.word, bit); };
    for (unsigned converter = 1; converter <= converters; ++converter) {
        if (has(zero_bit)) {
            put_out(converter, 0, {}, cycle);
        }
        stored_[converter] = has(store_bit) ? sample(converter, cycle) : stored_[converter];
    }
    is_storing_ = has(store_bit) || (is_storing_ && !has(track_bit));
    if (has(initial_bit)) {
        for (Plant* plant : plants_) {
            plant->restart(cycle);
        }
    }
}

// A word that names none means the next.
unsigned Hybrid::converter_of_word(unsigned& last) const {
    const unsigned named = orders_.word.value() >> 16 & 31;
    last = (named == 0 ? last : named - 1) % converters + 1;
    return last;
}

Word Hybrid::sample(unsigned converter, Cycles cycle) {
    const auto port = std::ranges::find_if(
        ports_, [&](const Port& each) { return !each.is_output && each.word == converter; });
    return port == ports_.end() ? Word{} : read(*port, cycle);
}

std::string Hybrid::why_it_stands() const {
    return stage_ == Stage::fetching ? "waits for a further word, since none had the bit for the last"
                                     : "fetches no word until EA0 starts it";
}

void Hybrid::visit(StateVisitor& state) {
    constexpr auto stages = std::to_array<std::string_view>({"idle", "fetching", "converting", "settling"});
    ProcessElement::visit(state);
    state.choice("stage", stage_, stages);
    state.due("step_at", step_at_);
    state.field("order", orders_.word);
    state.field("result", results_.word);
    state.field("last_input", last_input_, 0, converters);
    state.field("last_output", last_output_, 0, converters);
    state.field("sampled", sampled_);
    state.field("is_storing", is_storing_);
    state.array("stored", stored_);
}

}  // namespace s305
