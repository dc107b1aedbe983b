#include "cpu/translation/region.hpp"

#include <vector>

namespace s305 {
namespace {

constexpr int most_changes_of_form = 4;

bool needs_the_central_unit(unsigned opcode) {
    return find_instruction(opcode) == nullptr || opcode == opcode_named("STP") ||
           opcode == opcode_named("ORG") || opcode == opcode_named("EPR") ||
           (opcode >= opcode_named("EA0") && opcode <= opcode_named("EV7"));
}

// A jump that is added to the instructions is left to the interpreter.
bool is_an_unknown_jump(unsigned opcode) {
    return (operand_uses.at(opcode).jumps || operand_uses.at(opcode).calls) && opcode > opcode_named("SPB");
}

}  // namespace

int Region::Step::inner_cycles() const {
    const Cost cost = cost_of(opcode_of(word));
    return cost.inner +
           (cost.shifts ? shift_cycles(has_fixed_operand() ? address_of(word) : Address{-1}) : 0);
}

int Region::Step::cycles() const {
    return cost_of(opcode_of(word)).core + (has_flag(word, substitute_flag) ? substitution_cycles : 0) +
           inner_cycles();
}

Region Region::from(Address first, const Core& core, const FicklenessMap& fickleness, bool is_followed) {
    Region region;
    std::vector<unsigned> beginnings{first.value()};
    const auto take = [&](unsigned cell) {
        if (cell - first.value() >= reach || cell >= core_size || region.steps.contains(cell)) {
            return false;
        }
        const Step step{core[Address{cell}], fickleness[cell].in_address};
        const unsigned opcode = opcode_of(step.word);
        // A debugger needs the last instruction's inner cycles.
        const bool is_of_unknown_length = is_followed && cost_of(opcode).shifts && !step.has_fixed_operand();
        if (needs_the_central_unit(opcode) || is_an_unknown_jump(opcode) || is_of_unknown_length ||
            fickleness[cell].in_form >= most_changes_of_form) {
            return false;
        }
        region.steps[cell] = step;
        if (step.ends_a_block() && opcode != opcode_named("SPR")) {
            beginnings.push_back(cell + 1);
        }
        if (step.ends_a_block() && step.has_fixed_operand()) {
            beginnings.push_back(step.target().value());
        }
        return !step.ends_a_block();
    };
    for (std::size_t followed = 0; followed != beginnings.size();) {
        for (unsigned cell = beginnings[followed++]; take(cell); ++cell) {
        }
    }
    for (const unsigned cell : beginnings) {
        if (const auto step = region.steps.find(cell); step != region.steps.end()) {
            step->second.begins_a_block = true;
        }
    }
    return region;
}

}  // namespace s305
