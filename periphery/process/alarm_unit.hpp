#pragma once

#include "periphery/element_types.hpp"

namespace s305 {

// The element through which a program controls the CPU's alarm lines (Ehrenberger).
class AlarmUnit final : public Element {
public:
    static constexpr auto keys = std::to_array<Key>({
        {"save", KeyKind::number, "the cell that an alarm saves into", "1183", 0, core_size - 1},
        {"entry", KeyKind::number, "the cell at which line 0 goes on", "32", 0,
         core_size - AlarmLines::count},
    });

    explicit AlarmUnit(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned /*number*/, Address /*operand*/) override {}
};

}  // namespace s305
