#include "host/wall_clock.hpp"

#include <fmt/chrono.h>

#include <thread>

namespace s305 {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

constexpr Nanoseconds pace_step = 5ms;
constexpr Nanoseconds most_lag = 250ms;

}  // namespace

std::string local_time_now() {
    return fmt::format("{:%Y-%m-%dT%H:%M:%S}", fmt::localtime(std::time(nullptr)));
}

Cycles Pacer::allowance(Cycles now) {
    std::this_thread::sleep_until(wall_start_ + (now - start_) + pace_step);
    const Nanoseconds lag = steady_clock::now() - wall_start_ - (now - start_);
    if (lag > most_lag) {
        wall_start_ += lag - pace_step;
        return now + cycle_at(pace_step);
    }
    return now + std::chrono::floor<Cycles>(lag);
}

}  // namespace s305
