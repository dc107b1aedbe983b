#pragma once

#include "periphery/process/process_element.hpp"

namespace s305 {

// The element through which the process raises the CPU's alarm lines, and a program controls them
// (Ehrenberger).
class AlarmUnit final : public ProcessElement {
public:
    static constexpr auto keys = std::to_array<Key>({
        {"save", KeyKind::number, "the cell that an alarm saves into", "1183", 0, core_size - 1},
        {"entry", KeyKind::number, "the cell at which line 0 goes on", "32", 0,
         core_size - AlarmLines::count},
    });
    static constexpr Ports ports = Ports::inputs;

    explicit AlarmUnit(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned /*number*/, Address /*operand*/) override {}
    [[nodiscard]] bool raises_alarms() const override;
    [[nodiscard]] std::int64_t transfers() const override;

private:
    void wake(Cycles cycle) override;
    void raise(unsigned line, Nanoseconds time);
    [[nodiscard]] std::int64_t waiting() const override { return lines_.raised_count(); }

    AlarmLines& lines_;
    AlarmSocket& socket_;
};

}  // namespace s305
