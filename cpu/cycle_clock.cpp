#include "cpu/cycle_clock.hpp"

namespace s305 {

bool CycleClock::end_waiting() {
    waiting_ = false;
    if (first_unclaimed_ <= now_) {
        return false;
    }
    ++now_;
    ++stolen_;
    return true;
}

void CycleClock::visit(StateVisitor& state) {
    state.field("now", now_);
    state.field("ended", ended_);
    state.field("core_end", core_end_);
    state.field("first_unclaimed", first_unclaimed_);
    state.field("stolen", stolen_);
    state.field("waiting", waiting_);
    state.require(core_end_ <= ended_ && ended_ <= now_ && first_unclaimed_ <= now_ + Cycles{1},
                  "the clock's cycles are in order");
}

}  // namespace s305
