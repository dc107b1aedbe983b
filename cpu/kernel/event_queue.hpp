#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "kernel/state.hpp"
#include "kernel/time.hpp"

namespace s305 {

// An event is only a cycle and the slot of whoever wants to be woken then: a channel, or the ORG's timer.
// A slot holds one event. Events come by cycle, and then by slot, which gives the lower channel core first.
class EventQueue {
public:
    static constexpr unsigned timer_slot = 16;
    static constexpr unsigned slot_count = 17;

    EventQueue() {
        for (unsigned slot = 0; slot < slot_count; ++slot) {
            keys_[slot] = key(slot, never);
        }
    }

    // Replaces the slot's event. `never` leaves it without one.
    void arm(unsigned slot, Cycles due) {
        keys_[slot] = key(slot, due);
        armed_ = due == never ? armed_ & ~(1U << slot) : armed_ | 1U << slot;
        std::int64_t first = key(0, never);
        for (std::uint32_t slots = armed_; slots != 0; slots &= slots - 1) {
            first = std::min(first, keys_[std::countr_zero(slots)]);
        }
        first_ = first;
    }

    [[nodiscard]] Cycles due(unsigned slot) const { return Cycles{keys_[slot] >> slot_bits}; }
    [[nodiscard]] Cycles next_due() const { return Cycles{first_ >> slot_bits}; }
    [[nodiscard]] unsigned next_slot() const { return static_cast<unsigned>(first_ % (1 << slot_bits)); }

    void visit(StateVisitor& state) {
        unsigned slot = 0;
        state.array("due", keys_, [&](std::int64_t& /*key*/) {
            Cycles cycle = due(slot);
            state.due({}, cycle);
            arm(slot++, cycle);
        });
    }

private:
    static constexpr int slot_bits = 5;
    static constexpr std::int64_t key(unsigned slot, Cycles due) { return due.count() << slot_bits | slot; }

    std::array<std::int64_t, slot_count> keys_{};
    std::uint32_t armed_ = 0;  // seldom more than three slots have an event
    std::int64_t first_ = key(0, never);
};

}  // namespace s305
