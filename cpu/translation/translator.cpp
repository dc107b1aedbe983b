#include "cpu/translation/translator.hpp"

#include <algorithm>

namespace s305 {
namespace {

// Far more than the interpreter's stretch that follows, and far less than a slice of a run.
constexpr Cycles longest_lead{65536};
constexpr std::size_t most_code_bytes = std::size_t{8} << 20;
// Where translated code leads is likelier to matter than where a stretch happens to begin.
constexpr int heat_of_an_exit = 4;

}  // namespace

Translator::Lead Translator::run(Processor& processor, Cycles budget) {
    using plain_loop::cycle_shift;
    const Address& bz = processor.registers.bz;
    if (memory_ && memory_->protected_below != processor.core.protected_below()) [[unlikely]] {
        memory_.reset();
    }
    if ((!memory_ || memory_->code->entries[bz.value()] == nullptr) && !warm(processor, 1)) {
        return {};
    }
    const std::int64_t last_cycle = std::min(budget, longest_lead).count() - 1;
    const auto [meter, reason] = memory_->code->run(processor, last_cycle << cycle_shift);
    if (reason == HostCode::Reason::changed) {
        note_change(processor.core, bz);
    } else if (reason == HostCode::Reason::elsewhere && memory_->code->entries[bz.value()] == nullptr) {
        warm(processor, heat_of_an_exit);
    }
    const Lead lead{Cycles{last_cycle - (meter >> cycle_shift)},
                    static_cast<std::uint32_t>(meter) >> plain_loop::count_shift,
                    reason == HostCode::Reason::returned};
    instructions += lead.instructions;
    return lead;
}

// True if BZ now has an entry.
bool Translator::warm(Processor& processor, int heat) {
    const Address first = processor.registers.bz;
    std::uint8_t& own_heat = heat_[first.value()];
    own_heat = static_cast<std::uint8_t>(own_heat + heat);
    if (own_heat < patience || patience == 0) {
        return false;
    }
    own_heat = 0;
    if (!memory_) {
        memory_ = std::make_unique<Memory>();
        memory_->protected_below = processor.core.protected_below();
    }
    if (!memory_->code || memory_->code->bytes() > most_code_bytes) {
        memory_->code = HostCode::make(processor, is_followed_);
    }
    const Region region = Region::from(first, processor.core, memory_->fickleness, is_followed_);
    if (!memory_->code || (!region.steps.empty() && !memory_->code->add(region))) {
        memory_.reset();
        patience = 0;
        return false;
    }
    for (const auto& [cell, step] : region.steps) {
        memory_->words[cell] = step.word;
    }
    return !region.steps.empty();
}

// Every region that has this cell has all its entries near by.
void Translator::note_change(const Core& core, Address cell) {
    Fickleness& fickleness = memory_->fickleness[cell.value()];
    if ((core[cell].value() ^ memory_->words[cell.value()].value()) % plain_loop::form_count == 0) {
        fickleness.in_address = true;
    } else {
        ++fickleness.in_form;
    }
    auto& entries = memory_->code->entries;
    std::fill(entries.begin() + (std::max(cell.value(), Region::reach) - Region::reach),
              entries.begin() + std::min<unsigned>(cell.value() + Region::reach, core_size), nullptr);
}

}  // namespace s305
