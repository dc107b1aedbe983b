#pragma once

#include <optional>

#include "host/file_door.hpp"
#include "machine/machine.hpp"

namespace s305 {

struct Bounds {
    std::optional<Nanoseconds> limit;  // emulated time from here on
    bool realtime = false;
    bool limit_is_a_fallback = false;  // nobody asked for it, so it keeps no run alive
};

// Runs the machine, slice by slice, until it, the host, a signal or the limit ends the run.
Stop drive(Machine& machine, FileDoor& door, const Bounds& bounds);

}  // namespace s305
