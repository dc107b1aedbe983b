#include "cpu/plain_loop.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "cpu/effects.hpp"

// Threaded code: each form of an instruction has its own function, which ends by calling the next
// instruction's. The compiler makes that call a jump, and the arguments stay in the host's registers.
namespace s305::plain_loop {
namespace {

Exit leave(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Exit exit) {
    processor.registers.bz = bz;
    processor.registers.la.value = la;
    processor.registers.ra.value = ra;
    return exit;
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

}  // namespace

constinit const std::array<Handler, form_count> handlers =
    make_handlers(std::make_integer_sequence<std::uint32_t, form_count>{});

}  // namespace s305::plain_loop
