#pragma once

#include <cstdint>

#include "cpu/processor.hpp"
#include "kernel/time.hpp"

namespace s305 {

struct Stretch {
    Cycles cycles{};
    std::int64_t instructions = 0;
    // The last instruction performed, and its inner cycles; or, if `unusual`, the one at BZ that the loop
    // left to the central unit.
    Word word;
    Cycles inner{};
    bool unusual = false;
};

// Performs instructions until they have used `budget`, which is at least a cycle, or one had a flag in
// `pending_mask`, or the next is unusual. It may return earlier.
Stretch run_plain_loop(Processor& processor, Cycles budget, std::uint32_t pending_mask);

}  // namespace s305
