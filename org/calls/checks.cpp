#include "org/calls/checks.hpp"

#include "isa/spelling.hpp"

namespace s305 {

void insist_writable(const Core& core, Address first) {
    insist(!core.is_protected(first), "wrong address range: the buffer begins at protected cell {}",
           first.value());
}

void insist_within_core(Address first, std::int64_t words) {
    insist(first.value() + words <= core_size, "wrong address range: {} from cell {} pass the end of core",
           counted(words, "word"), first.value());
}

Block block_between(BlockMode mode, Address first, Address last) {
    insist(first <= last, "wrong address range: LAST ({}) is below FIRST ({})", last.value(), first.value());
    const std::int64_t words = last.value() - first.value() + 1;
    return {mode, first, is_bytes(mode) ? words : words * teilworte_per_word};
}

void check_block(Call& call, const Core& core, const Block& block) {
    call.block = block;
    if (is_input(block.mode)) {
        insist_writable(core, block.first);
    }
}

void check_channel_of(Call& call, const Slots& slots, std::string_view type, std::string_view remedy) {
    check_channel(
        call, slots, type, [&](const Slot& slot) { return slot.type->name == type; }, remedy);
}

}  // namespace s305
