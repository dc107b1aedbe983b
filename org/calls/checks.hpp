#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "org/call.hpp"

// What the checks of calls are made of. Each throws WrongCall.
namespace s305 {

template <class... Values>
void insist(bool holds, fmt::format_string<Values...> complaint, Values&&... values) {
    if (!holds) {
        throw WrongCall{fmt::format(complaint, std::forward<Values>(values)...)};
    }
}

void insist_writable(const Core& core, Address first);
void insist_within_core(Address first, std::int64_t words);

// From the first cell to the last.
Block block_between(BlockMode mode, Address first, Address last);
// Makes it the call's.
void check_block(Call& call, const Core& core, const Block& block);

template <class Type>
bool is_a(const Slot& slot) {
    return dynamic_cast<const Type*>(slot.element.get()) != nullptr;
}

// Channel 0 means the lowest that suits. `remedy` ends the complaint if there is none.
void check_channel(Call& call, const Slots& slots, std::string_view wanted, const auto& suits,
                   std::string_view remedy = {}) {
    const unsigned given = call.parameters[0].value();
    if (given == 0) {
        const auto* lowest =
            std::ranges::find_if(slots, [&](const Slot& slot) { return slot.element && suits(slot); });
        insist(lowest != slots.end(), "wrong channel: this machine has no {}{}", wanted, remedy);
        call.parameters[0] = Address{lowest - slots.begin()};
        return;
    }
    insist(given < channel_count, "wrong channel: {} is not from 0 to 15", given);
    const Slot& slot = slots.at(given);
    insist(slot.element != nullptr, "wrong channel: channel {} is empty", given);
    insist(suits(slot), "wrong channel: channel {} has the {}, not a {}", given, slot.type->name, wanted);
}

// The same for one type of element.
void check_channel_of(Call& call, const Slots& slots, std::string_view type, std::string_view remedy = {});

}  // namespace s305
