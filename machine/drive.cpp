#include "machine/drive.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/process.hpp"
#include "host/wall_clock.hpp"
#include "org/explain.hpp"

namespace s305 {
namespace {

// A program that ignores the end of its input would ask for ever. No program that heeds it asks this often.
constexpr std::int64_t most_vain_requests = 100'000;

std::optional<Stop> endless_asking(const Machine& machine) {
    for (const auto& [type, element] : machine.slots()) {
        if (element && element->vain_requests() >= most_vain_requests) {
            return Stop{
                StopReason::deadlock, 0,
                fmt::format("{}: deadlock: the {} has no more input, but was asked for it {} times in a row; "
                            "test the status for end of medium (16) and not ready (8), or give a --limit",
                            machine.loader().programs().front().image.files.front(), type->name,
                            most_vain_requests)};
        }
    }
    return std::nullopt;
}

Stop limit_reached(const Machine& machine, const Bounds& bounds) {
    if (machine.now() >= end_of_time) {
        return {StopReason::limit, 0, "s305: the emulated clock has reached its limit of 100 years"};
    }
    const Address cell = machine.cpu().registers.bz;
    const bool in_program = !machine.cpu().clock.waiting() && machine.loader().source_of(cell);
    return {
        StopReason::limit, 0,
        fmt::format("s305: the limit of {} was reached{}", format_time(bounds.limit.value_or(longest_time)),
                    in_program ? " at " + place_of(machine.loader(), cell) : "")};
}

}  // namespace

Stop drive(Machine& machine, FileDoor& door, const Bounds& bounds) {
    const Cycles deadline =
        std::min(machine.now() + cycle_at(bounds.limit.value_or(longest_time)), end_of_time);
    machine.let_sources_run_on(bounds.limit && !bounds.limit_is_a_fallback);
    Pacer pacer{machine.now()};
    while (true) {
        if (door.failure()) {
            return *door.failure();
        }
        if (machine.stop()) {
            return *machine.stop();
        }
        if (const std::optional<Stop> signal = signal_stop()) {
            return *signal;
        }
        if (machine.now() >= deadline) {
            return limit_reached(machine, bounds);
        }
        if (const auto deadlock = bounds.limit || bounds.realtime ? std::nullopt : endless_asking(machine)) {
            return *deadlock;
        }
        machine.run(bounds.realtime ? std::min(deadline, pacer.allowance(machine.now())) : deadline);
        door.tend(machine.now());
    }
}

}  // namespace s305
