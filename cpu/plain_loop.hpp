#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "cpu/processor.hpp"
#include "kernel/time.hpp"

namespace s305 {

// The second follows calls for a debugger, and the third also heeds its marks. The last keeps out of
// the elements' cells, notes its inner cycles, and follows calls if a debugger is there.
enum class Loop { plain, followed, guarded, in_window };

struct Stretch {
    Cycles cycles{};
    std::int64_t instructions = 0;
    // The last instruction performed, and its inner cycles; or, if `unusual`, the one at BZ that the loop
    // left to the central unit. A debugger's loops always give the last.
    Word word;
    Cycles inner{};
    bool unusual = false;
};

// The way in is inline, because busy channels leave the CPU only an instruction or two at a time.
namespace plain_loop {

// Without optimisation the calls do nest, so a stretch is kept short enough for the stack.
inline constexpr Cycles longest_stretch{1024};

// One number, to save registers. From the top: the cycles left, which turn it negative when the budget is
// used; the instructions done; and in their own places, the flags that would let a pending interrupt in.
using Meter = std::int64_t;
inline constexpr int cycle_shift = 32;
inline constexpr int count_shift = address_shift;

struct Exit {
    Meter meter;
    Word word;
    std::int16_t inner;
    bool unusual;
};

using Handler = Exit (*)(Processor&, Address bz, std::int32_t la, std::int32_t ra, Meter, Word);

// The opcode and the four flags.
inline constexpr std::size_t form_count = 1U << address_shift;
extern const std::array<Handler, form_count> handlers;
extern const std::array<Handler, form_count> followed_handlers;
extern const std::array<Handler, form_count> guarded_handlers;
extern const std::array<Handler, form_count> window_handlers;

template <Loop Kind>
inline Exit dispatch(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Meter meter) {
    const Word word = processor.core[bz];
    constexpr std::array tables{&handlers, &followed_handlers, &guarded_handlers, &window_handlers};
    return (*std::get<static_cast<std::size_t>(Kind)>(tables))[word.value() % form_count](processor, bz, la,
                                                                                          ra, meter, word);
}

}  // namespace plain_loop

// Performs instructions until they have used `budget`, which is at least a cycle, or one had a flag in
// `pending_mask`, or the next is unusual. It may return earlier.
template <Loop Kind = Loop::plain>
inline Stretch run_plain_loop(Processor& processor, Cycles budget, std::uint32_t pending_mask) {
    using namespace plain_loop;
    const std::int64_t last_cycle = std::min(budget, longest_stretch).count() - 1;
    const Registers& registers = processor.registers;
    const Exit exit = dispatch<Kind>(processor, registers.bz, registers.la.value, registers.ra.value,
                                     last_cycle << cycle_shift | pending_mask);
    return {.cycles = Cycles{last_cycle - (exit.meter >> cycle_shift)},
            .instructions = static_cast<std::uint32_t>(exit.meter) >> count_shift,
            .word = exit.word,
            .inner = Cycles{exit.inner},
            .unusual = exit.unusual};
}

}  // namespace s305
