#pragma once

#include <algorithm>
#include <array>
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
        for (unsigned slot = 0; slot <= slot_count; ++slot) {
            keys_[slot] = key(slot, never);
        }
    }

    // Replaces the slot's event. `never` leaves it without one.
    void arm(unsigned slot, Cycles due) {
        const std::int64_t fresh = key(slot, due);
        std::int64_t* place = keys_.data();
        // Nearly always it is the first, which has just happened and moves back a place or two.
        if (slot_of(*place) != slot) [[unlikely]] {
            place = std::ranges::find(keys_, slot, slot_of);
            std::copy_backward(keys_.data(), place, place + 1);
            place = keys_.data();
        }
        for (; place[1] < fresh; ++place) {
            place[0] = place[1];
        }
        *place = fresh;
    }

    [[nodiscard]] Cycles due(unsigned slot) const {
        return Cycles{*std::ranges::find(keys_, slot, slot_of) >> slot_bits};
    }
    [[nodiscard]] Cycles next_due() const { return Cycles{keys_[0] >> slot_bits}; }
    [[nodiscard]] unsigned next_slot() const { return slot_of(keys_[0]); }

    // In their order. `end` may be lowered meanwhile.
    void for_each_before(const Cycles& end, auto&& take) const {
        for (const std::int64_t* each = keys_.data(); Cycles{*each >> slot_bits} < end; ++each) {
            take(slot_of(*each), Cycles{*each >> slot_bits});
        }
    }

    void visit(StateVisitor& state) {
        std::array<Cycles, slot_count> by_slot;
        unsigned slot = 0;
        state.array("due", by_slot, [&](Cycles& cycle) {
            cycle = due(slot);
            state.due({}, cycle);
            arm(slot++, cycle);
        });
    }

private:
    static constexpr int slot_bits = 5;
    static constexpr std::int64_t key(unsigned slot, Cycles due) { return due.count() << slot_bits | slot; }
    static constexpr unsigned slot_of(std::int64_t key) {
        return static_cast<unsigned>(key) % (1U << slot_bits);
    }

    // In order. The last is of no slot, and ends every search.
    std::array<std::int64_t, slot_count + 1> keys_{};
};

}  // namespace s305
