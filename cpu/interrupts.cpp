#include "cpu/interrupts.hpp"

#include <bit>

namespace s305 {

void AlarmLines::raise(unsigned line, Cycles cycle) {
    if ((raised_ & 1U << line) == 0) {
        raised_ |= 1U << line;
        raised_at_.at(line) = cycle;
    }
}

std::optional<unsigned> AlarmLines::next(Cycles cycle) const {
    for (std::uint32_t lines = admitted(); lines != 0; lines &= lines - 1) {
        const auto line = static_cast<unsigned>(std::countr_zero(lines));
        if (raised_at_[line] <= cycle) {
            return line;
        }
    }
    return std::nullopt;
}

void AlarmLines::begin_service(unsigned line) {
    raised_ &= ~(1U << line);
    served_ |= 1U << line;
    locked_ = true;
}

void AlarmLines::end_service() {
    served_ &= served_ - 1;
    locked_ = false;
}

void AlarmLines::forget_all() {
    raised_ = served_ = 0;
    locked_ = false;
}

void AlarmLines::visit(StateVisitor& state) {
    state.field("raised", raised_, 0, (1 << count) - 1);
    state.array("raised_at", raised_at_);
    state.field("served", served_, 0, (1 << count) - 1);
    state.field("locked", locked_);
}

void InterruptRequests::visit(StateVisitor& state) {
    constexpr auto causes = std::to_array<std::string_view>(
        {"none", "panel_key", "undefined_opcode", "protected_cell", "empty_channel"});
    state.choice("uap", uap, causes);
    state.field("map", map);
    state.field("alarms", alarms);
    state.field("bap", bap);
}

}  // namespace s305
