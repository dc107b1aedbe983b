#pragma once

#include <chrono>
#include <string>

#include "kernel/time.hpp"

namespace s305 {

// The host's date and time of day, such as 1970-06-29T08:00:00.
std::string local_time_now();

// Keeps emulated time in step with the wall clock, and never ahead of it.
class Pacer {
public:
    explicit Pacer(Cycles start) : start_{start} {}

    // Sleeps a little if the machine has caught up, and says how far it may go. After the host was slow or
    // suspended, the machine goes on from where it is and does not race.
    Cycles allowance(Cycles now);

private:
    Cycles start_;
    std::chrono::steady_clock::time_point wall_start_ = std::chrono::steady_clock::now();
};

}  // namespace s305
