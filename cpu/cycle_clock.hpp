#pragma once

#include "kernel/state.hpp"
#include "kernel/time.hpp"

namespace s305 {

enum class Grant {
    refused,  // another element has this cycle
    free,     // the CPU did not want core in it
    stolen,
};

// Shares the cycles of core between the CPU and the elements. The CPU runs a little ahead: it remembers
// where its last instruction's core cycles end, and a transfer that fell into them is charged afterwards.
class CycleClock {
public:
    // When the next instruction can start.
    [[nodiscard]] Cycles now() const { return now_; }
    // When the last one ended. Transfers since then make `now` later.
    [[nodiscard]] Cycles ended() const { return ended_; }
    [[nodiscard]] bool waiting() const { return waiting_; }
    [[nodiscard]] Cycles stolen() const { return stolen_; }
    // The cycle behind the last that an element has had.
    [[nodiscard]] Cycles first_unclaimed() const { return first_unclaimed_; }

    // The CPU takes `cycles` from now, and leaves core alone in the last `inner` of them.
    void occupy(Cycles cycles, Cycles inner = {}) {
        now_ += cycles;
        ended_ = now_;
        core_end_ = now_ - inner;
    }

    // An element asks for a cycle. Claims come in the order of time, and none is later than now.
    Grant claim(Cycles cycle) {
        if (cycle < first_unclaimed_) {
            return Grant::refused;
        }
        first_unclaimed_ = cycle + Cycles{1};
        if (cycle < core_end_) {
            ++core_end_;
            ++ended_;
        } else if (cycle < ended_ || waiting_) {
            return Grant::free;
        }
        ++now_;
        ++stolen_;
        return Grant::stolen;
    }

    // In place of the single claims and instructions of a window.
    void pass_window(Cycles end, Cycles inner, Cycles stolen, Cycles first_unclaimed) {
        ended_ = now_ = end;
        core_end_ = waiting_ ? core_end_ : end - inner;
        stolen_ += stolen;
        first_unclaimed_ = first_unclaimed;
    }

    void begin_waiting() { waiting_ = true; }
    void wait_until(Cycles cycle) { ended_ = now_ = cycle; }
    // True if a transfer already has the cycle in which the CPU wakes, which is then stolen after all.
    bool end_waiting();

    void visit(StateVisitor& state);

private:
    Cycles now_{};
    Cycles ended_{};
    Cycles core_end_{};
    Cycles first_unclaimed_{};
    Cycles stolen_{};
    bool waiting_ = false;
};

}  // namespace s305
