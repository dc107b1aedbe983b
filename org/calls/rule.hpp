#pragma once

#include <span>

#include "org/calls/checks.hpp"
#include "org/patches.hpp"
#include "org/program.hpp"

namespace s305 {

// All that the effect of a call may touch.
struct CallScene {
    Wiring& wiring;
    const Slots& slots;
    Programs& programs;
    Patches& patches;
    Program& caller;
    const Call& call;
};

template <Activity Next>
void become(const CallScene& scene) {
    scene.caller.activity = Next;
}

inline void start_block(const Call& call, const Core& /*core*/, SuppliedElement& element) {
    element.start(call.block);
}

// What the ORG does with one call. What is not said is as for the transfer of a block.
struct CallRule {
    unsigned number;
    // When the call is made. It settles the channel and the block, or throws WrongCall.
    void (*check)(Call&, const Core&, const Slots&) = nullptr;
    // When its time is over. The call may come from a snapshot, and so be unchecked. A transfer joins its
    // queue as soon as it is not under way, which is usually at once.
    void (*perform)(const CallScene&) = become<Activity::awaits_repeat>;

    // Of a transfer: the elements in whose queue it may stand, and what is done when its turn comes.
    bool (*suits)(const Slot&) = is_a<SuppliedElement>;
    void (*start)(const Call&, const Core&, SuppliedElement&) = start_block;
};

// Each family has a file in this folder.
std::span<const CallRule> disk_calls();
std::span<const CallRule> line_calls();
std::span<const CallRule> process_calls();
std::span<const CallRule> program_calls();
std::span<const CallRule> standard_calls();

// Throws std::logic_error if no family has that call.
const CallRule& rule_of(const OrgCall& row);

// For a transfer that comes from a snapshot.
inline bool suits_its_element(const Call& call, const Slots& slots) {
    return rule_of(call.row()).suits(slots.at(call.channel().value()));
}

}  // namespace s305
