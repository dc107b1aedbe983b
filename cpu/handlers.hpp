#pragma once

#include <array>
#include <utility>

#include "cpu/effects.hpp"
#include "cpu/plain_loop.hpp"

// Threaded code: each form of an instruction has its own function, which ends by calling the next
// instruction's. The compiler makes that call a jump, and the arguments stay in the host's registers.
// Each kind of loop is made in a file of its own.
namespace s305::plain_loop {

inline Exit leave(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Exit exit) {
    processor.registers.bz = bz;
    processor.registers.la.value = la;
    processor.registers.ra.value = ra;
    return exit;
}

template <std::uint32_t Form, Loop Kind>
[[gnu::flatten]] Exit handle(Processor& processor, Address bz, std::int32_t la, std::int32_t ra, Meter meter,
                             Word word) {
    constexpr unsigned opcode = Form & opcode_mask;
    constexpr bool substitutes = (Form & substitute_flag) != 0;
    constexpr bool is_followed = Kind != Loop::plain;
    constexpr Cost cost = cost_of(opcode);
    constexpr OperandUse use = operand_use_of(opcode);

    const Address e = substitutes ? address_of(processor.core[address_of(word)]) : address_of(word);
    Effects effects{processor, bz, la, ra, (Form & right_flag) != 0};
    if ((Kind == Loop::guarded && processor.is_marked(bz, word, use, substitutes, e)) ||
        (Kind == Loop::in_window && processor.meets_elements(bz, word, use, substitutes, e)) ||
        !effects.perform(opcode, e)) [[unlikely]] {
        return leave(processor, bz, la, ra,
                     is_followed ? Exit{meter, processor.guard.word, processor.guard.inner, true}
                                 : Exit{meter, word, 0, true});
    }

    const auto inner = static_cast<std::int16_t>(cost.inner + (cost.shifts ? shift_cycles(e) : 0));
    meter += (1 << count_shift) -
             (Meter{cost.core + (substitutes ? substitution_cycles : 0) + inner} << cycle_shift);
    if constexpr (Kind == Loop::in_window && (cost.inner != 0 || cost.shifts)) {
        processor.window->note_inner(processor.window->last_own_cycle - (meter >> cycle_shift), inner);
    }
    bool has_returned = false;
    if constexpr (is_followed) {
        processor.guard.word = word;
        processor.guard.inner = inner;
        if constexpr (use.calls || (use.jumps && substitutes)) {
            has_returned = (Kind != Loop::in_window || processor.guard.calls != nullptr) &&
                           effects.has_jumped && processor.follow_jump(bz, word, effects.next);
        }
    }
    if (meter < 0 || has_returned ||
        ((Form & interrupt_flags) != 0 && (word.value() & meter & interrupt_flags) != 0)) [[unlikely]] {
        return leave(processor, effects.next, effects.la, effects.ra, {meter, word, inner, false});
    }
    return dispatch<Kind>(processor, effects.next, effects.la, effects.ra, meter);
}

// Forms that differ only in which of M and U they have share a function.
constexpr std::uint32_t shared_form(std::uint32_t form, Loop kind) {
    return kind < Loop::guarded && (form & interrupt_flags) == 0 ? form : form | interrupt_flags;
}

template <Loop Kind>
constexpr std::array<Handler, form_count> make_handlers() {
    return []<std::uint32_t... Forms>(std::integer_sequence<std::uint32_t, Forms...> /*all*/) {
        return std::array<Handler, form_count>{handle<shared_form(Forms, Kind), Kind>...};
    }
    (std::make_integer_sequence<std::uint32_t, form_count>{});
}

}  // namespace s305::plain_loop
