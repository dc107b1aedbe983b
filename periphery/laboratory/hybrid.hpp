#pragma once

#include "periphery/laboratory/p3_cable.hpp"

namespace s305 {

// Munich's converters to its analog computer, after Gaffal, "Eine 305 als digitaler Partner in einem
// Hybridsystem". A P3AS brings their orders, and a P3ES takes their results.
class Hybrid final : public ProcessElement {
public:
    static constexpr auto keys = std::to_array<Key>({
        {"p3_out", KeyKind::number, "the channel of the P3 that brings its words", "", 0, channel_count - 1},
        {"p3_in", KeyKind::number, "the channel of the P3 that takes its results", "", 0, channel_count - 1},
    });
    static constexpr Ports ports = Ports::both;

    explicit Hybrid(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned /*number*/, Address /*operand*/) override {}
    [[nodiscard]] bool busy() const override { return stage_ != Stage::idle; }
    [[nodiscard]] bool has_work() const override { return step_at_ != never || ProcessElement::has_work(); }
    [[nodiscard]] std::string why_it_stands() const override;
    void visit(StateVisitor& state) override;

private:
    static constexpr unsigned converters = 30;
    enum class Stage { idle, fetching, converting, settling };

    void wake(Cycles cycle) override;
    void fetch(Cycles cycle);
    void begin_word(Cycles cycle);
    void end_word(Cycles cycle);
    void control(Cycles cycle);
    unsigned converter_of_word(unsigned& last) const;
    Word sample(unsigned converter, Cycles cycle);

    P3Cable orders_;
    P3Cable results_;
    std::vector<Plant*> plants_;

    Stage stage_ = Stage::idle;
    Cycles step_at_ = never;
    unsigned last_input_ = 0;
    unsigned last_output_ = 0;
    Word sampled_;
    bool is_storing_ = false;
    std::array<Word, converters + 1> stored_{};
};

}  // namespace s305
