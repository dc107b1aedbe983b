#pragma once

#include <array>

#include "periphery/signals/random.hpp"

namespace s305 {

// The times between the events of a Poisson process. They are drawn in batches, which is several times
// quicker than one between each two events.
class RandomGaps {
public:
    RandomGaps(double rate, const Random& random);

    Nanoseconds next() {
        if (taken_ == batch_.size()) [[unlikely]] {
            draw_next_batch();
        }
        return batch_[taken_++];
    }

    void visit(StateVisitor& state);

private:
    void draw_next_batch();
    void draw();

    double mean_;
    Random before_batch_;
    Random after_batch_;
    std::size_t taken_ = 0;
    std::array<Nanoseconds, 64> batch_{};
};

}  // namespace s305
