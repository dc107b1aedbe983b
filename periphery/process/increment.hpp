#pragma once

#include "periphery/process/process_element.hpp"

namespace s305 {

// Counts each event in a cell of core. After Tenten, "Inkrementierungen bei Siemens-Prozessrechnern".
class Increment final : public ProcessElement {
public:
    static constexpr auto modes = std::to_array<std::string_view>({"p3e", "juelich"});
    static constexpr auto keys = std::to_array<Key>({
        {"mode", KeyKind::choice, "Siemens' three cycles, or Jülich's one", "p3e", 0, 0, modes},
        {"base", KeyKind::number, "the cell for the value 0", "0", 0, core_size - 1},
        {"size", KeyKind::number,
         "the first value that is out of range; else what fits from `base` to the end of core", "", 1,
         core_size},
        {"running", KeyKind::flag, "a P3E counts from power-on", "false"},
    });
    static constexpr Ports ports = Ports::inputs;

    explicit Increment(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned number, Address operand) override;
    void fire(Cycles cycle) final;
    [[nodiscard]] std::optional<Calm> calm() const override;
    void fire_calmly(Cycles end) override;
    [[nodiscard]] bool has_work() const override;
    void visit(StateVisitor& state) override;

private:
    template <bool InOneCycle>
    Cycles serve_lone_events(Port& port, Cycles end);
    void offer(Word value);
    Cycles work(Cycles cycle);
    void serve(Cycles cycle);
    [[nodiscard]] std::int64_t waiting() const override { return held_ - (writing_back_ ? 1 : 0); }

    bool in_one_cycle_;
    std::uint32_t size_;
    Address base_;
    bool running_;

    std::array<Address, 2> cells_;  // of the event that is being served, and of one that waits
    int held_ = 0;
    bool writing_back_ = false;
    Cycles step_at_{};
};

}  // namespace s305
