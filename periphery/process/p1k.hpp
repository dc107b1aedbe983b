#pragma once

#include "periphery/process/process_element.hpp"

namespace s305 {

// Words that a program reads and writes one at a time, and alarm inputs. Weise gives their numbers.
class P1k final : public ProcessElement {
public:
    static constexpr std::array<Key, 0> keys{};
    static constexpr Ports ports = Ports::both;

    explicit P1k(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned number, Address operand) override;
    [[nodiscard]] bool ticks() const override;

    [[nodiscard]] bool has_alarms() const { return latched_ != Word{}; }
    // Input k is bit k. It clears them.
    Word take_alarms();

    void visit(StateVisitor& state) override;

private:
    void wake(Cycles cycle) override;
    void raise(unsigned input, Cycles cycle);
    void store(Address cell, Word word);
    [[nodiscard]] std::int64_t waiting() const override;

    std::vector<unsigned> alarm_of_port_;  // 0 for a word
    AlarmSocket* socket_ = nullptr;
    unsigned last_ea_ = 0;
    unsigned chosen_word_ = 0;
    Word latched_;
};

}  // namespace s305
