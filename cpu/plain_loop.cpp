#include "cpu/plain_loop.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "cpu/effects.hpp"

// Threaded code: each form of an instruction has its own function, which ends by calling the next
// instruction's. The compiler makes that call a jump, and the arguments stay in the host's registers.
namespace s305 {
namespace {

// Without optimisation the calls do nest, so a stretch is kept short enough for the stack.
constexpr Cycles longest_stretch{1024};

// One number, to save registers. From the top: the cycles left, which turn it negative when the budget is
// used; the instructions done; and in their own places, the flags that would let a pending interrupt in.
using Meter = std::int64_t;
constexpr int cycle_shift = 32;
constexpr int count_shift = address_shift;
constexpr std::uint32_t interrupt_flags = mark_flag | interruptible_flag;

struct Exit {
    Meter meter;
    Word word;
    std::int16_t inner;
    bool unusual;
};

using Handler = Exit (*)(Processor&, Address bz, std::int32_t la, std::int32_t ra, Meter, Word);

// The opcode and the four flags.
constexpr std::size_t form_count = 1U << address_shift;
extern const std::array<Handler, form_count> handlers;

Exit leave(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Exit exit) {
    processor.registers.bz = bz;
    processor.registers.la.value = la;
    processor.registers.ra.value = ra;
    return exit;
}

Exit dispatch(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Meter meter) {
    const Word word = processor.core[bz];
    return handlers[word.value() % form_count](processor, bz, la, ra, meter, word);
}

template <std::uint32_t Form>
[[gnu::flatten]] Exit handle(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Meter meter,
                             Word word) {
    constexpr unsigned opcode = Form & opcode_mask;
    constexpr bool substitutes = (Form & substitute_flag) != 0;
    constexpr Cost cost = cost_of(opcode);

    const Address e = substitutes ? address_of(processor.core[address_of(word)]) : address_of(word);
    Effects effects{processor, bz, la, ra, (Form & right_flag) != 0};
    if (!effects.perform(opcode, e)) [[unlikely]] {
        return leave(processor, bz, la, ra, {meter, word, 0, true});
    }

    const int inner = cost.inner + (cost.shifts ? shift_cycles(e) : 0);
    meter += (1 << count_shift) -
             (Meter{cost.core + (substitutes ? substitution_cycles : 0) + inner} << cycle_shift);
    if (meter < 0 || ((Form & interrupt_flags) != 0 && (word.value() & meter & interrupt_flags) != 0))
        [[unlikely]] {
        return leave(processor, effects.next, effects.la, effects.ra,
                     {meter, word, static_cast<std::int16_t>(inner), false});
    }
    return dispatch(processor, effects.next, effects.la, effects.ra, meter);
}

template <std::uint32_t... Forms>
constexpr std::array<Handler, form_count> make_handlers(
    std::integer_sequence<std::uint32_t, Forms...> /*all*/) {
    // Forms that differ only in which of M and U they have share a function.
    return {handle < (Forms & interrupt_flags) == 0 ? Forms : Forms | interrupt_flags > ...};
}

constinit const std::array<Handler, form_count> handlers =
    make_handlers(std::make_integer_sequence<std::uint32_t, form_count>{});

}  // namespace

Stretch run_plain_loop(Processor& processor, Cycles budget, std::uint32_t pending_mask) {
    const std::int64_t last_cycle = std::min(budget, longest_stretch).count() - 1;
    const Registers& registers = processor.registers;
    const Exit exit = dispatch(processor, registers.bz, registers.la.value, registers.ra.value,
                               last_cycle << cycle_shift | pending_mask);
    return {.cycles = Cycles{last_cycle - (exit.meter >> cycle_shift)},
            .instructions = static_cast<std::uint32_t>(exit.meter) >> count_shift,
            .word = exit.word,
            .inner = Cycles{exit.inner},
            .unusual = exit.unusual};
}

}  // namespace s305
