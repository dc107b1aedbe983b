#include "cpu/central_unit.hpp"

#include <algorithm>

#include "isa/instructions.hpp"

namespace s305 {
namespace {

constexpr auto core_cycles = [] {
    std::array<Cycles, opcode_mask + 1> cycles{};
    for (unsigned opcode = 0; opcode <= opcode_mask; ++opcode) {
        cycles.at(opcode) = Cycles{cost_of(opcode).core};
    }
    return cycles;
}();

constexpr unsigned first_ea = opcode_named("EA0");
constexpr unsigned first_ev = opcode_named("EV0");
constexpr unsigned epr = opcode_named("EPR");
constexpr unsigned spr = opcode_named("SPR");
constexpr unsigned element_numbers = 8;

bool is_ea(unsigned opcode) {
    return opcode - first_ea < element_numbers;
}
bool is_ev(unsigned opcode) {
    return opcode - first_ev < element_numbers;
}

// No unusual instruction has inner cycles.
Cycles cycles_of_unusual(Word word) {
    return core_cycles[opcode_of(word)] + Cycles{has_flag(word, substitute_flag) ? substitution_cycles : 0};
}

}  // namespace

std::uint32_t CentralUnit::pending_mask() const {
    if (requests.map.pending()) {
        return interrupt_flags;
    }
    return requests.bap.pending() && !requests.alarms.holds_off_bap() ? interruptible_flag : 0;
}

// An interrupt that needs no flag is looked for after each instruction.
Cycles CentralUnit::budget(Cycles horizon) const {
    const bool step = requests.uap != UapCause::none || requests.alarms.any_admitted();
    return step ? Cycles{1} : horizon - clock.now();
}

// Another instruction follows at once, so how the last of these ended does not matter.
void CentralUnit::run_translated(Cycles horizon) {
    if (const Translator::Lead lead = translator.run(*this, horizon - clock.now()); lead.instructions != 0) {
        instructions_ += lead.instructions;
        clock.occupy(lead.cycles);
        end_instruction(0);
    }
}

bool CentralUnit::run_guarded(Cycles horizon) {
    const std::int64_t before = instructions_;
    const auto count = [this](const Stretch& stretch) {
        if (stretch.instructions != 0) {
            instructions_ += stretch.instructions;
            clock.occupy(stretch.cycles, stretch.inner);
            end_instruction(stretch.word.value());
        }
    };
    Translator::Lead lead;
    if (!guard.has_marks && !requests.any() && horizon - clock.now() >= Translator::least_budget) {
        lead = followed_translator.run(*this, horizon - clock.now());
        count({lead.cycles, lead.instructions, guard.word, Cycles{guard.inner}});
    }
    if (!lead.has_returned) {
        count(guard.has_marks ? run_plain_loop<Loop::guarded>(*this, budget(horizon), pending_mask())
                              : run_plain_loop<Loop::followed>(*this, budget(horizon), pending_mask()));
    }
    return instructions_ != before;
}

Stretch CentralUnit::run_in_window(CycleWindow& open, Cycles own_cycles) {
    window = &open;
    Stretch all;
    while (all.cycles < own_cycles) {
        const Cycles part = std::min(own_cycles - all.cycles, plain_loop::longest_stretch);
        open.last_own_cycle = (all.cycles + part).count() - 1;
        const Stretch stretch = run_plain_loop<Loop::in_window>(*this, part, 0);
        all = {all.cycles + stretch.cycles, all.instructions + stretch.instructions, stretch.word,
               stretch.inner};
        if (stretch.cycles < part || (guard.calls != nullptr && guard.calls->depth() <= guard.floor)) {
            break;
        }
    }
    return all;
}

void CentralUnit::close_window(const CycleWindow& closed, const Stretch& stretch) {
    Cycles stolen{};
    for (unsigned channel = 0; channel < channel_count; ++channel) {
        stolen += closed.stolen_by(channel);
        stolen_by_[channel] += closed.stolen_by(channel);
    }
    Cycles last_claim = clock.first_unclaimed() - Cycles{1};
    closed.find_last_claim(last_claimer_, last_claim);
    clock.pass_window(closed.end(), stretch.inner, stolen, last_claim + Cycles{1});
    if (stretch.instructions != 0) {
        instructions_ += stretch.instructions;
        end_instruction(stretch.word.value());
    }
}

Halt CentralUnit::perform_unusual(Word word, Cycles horizon) {
    const unsigned opcode = opcode_of(word);
    if (opcode == epr || is_ea(opcode) || is_ev(opcode)) {
        perform_element_instruction(word, horizon);
        return {};
    }
    switch (opcode) {
    case opcode_named("ORG"):
        return {Halt::Kind::org_opcode};
    case opcode_named("STP"):
        complete(word);
        if (!has_flag(word, interruptible_flag)) {
            return {Halt::Kind::stop, core.effective_address(word)};
        }
        clock.begin_waiting();
        return {};
    default:
        fault(word,
              find_instruction(opcode) == nullptr ? UapCause::undefined_opcode : UapCause::protected_cell);
        return {};
    }
}

void CentralUnit::perform_element_instruction(Word word, Cycles horizon) {
    const unsigned opcode = opcode_of(word);
    const Address operand = core.effective_address(word);
    const Channel channel = is_ev(opcode) ? registers.selected : channel_of(operand);
    ChannelPort* element = ports_[channel.value()];
    if (element == nullptr) {
        fault(word, UapCause::empty_channel);
        return;
    }
    registers.selected = channel;
    if (is_ea(opcode)) {
        element->on_ea(opcode - first_ea, operand);
        complete(word);
    } else if (is_ev(opcode)) {
        element->on_ev(opcode - first_ev, operand);
        complete(word);
    } else if (element->on_epr()) {
        skip_wait_loop(word, horizon);
        complete(word);
    } else {
        complete(word, 1);
    }
    admits_alarm_ = false;
}

bool CentralUnit::is_wait_loop(Address test) const {
    const Word back = core[test + 1];
    return opcode_of(back) == spr && !has_flag(back, substitute_flag) && address_of(back) == test &&
           ((core[test].value() | back.value()) & pending_mask()) == 0;
}

bool CentralUnit::polls(Channel channel) const {
    const Address test = opcode_of(core[registers.bz]) == epr ? registers.bz : registers.bz - 1;
    return opcode_of(core[test]) == epr && channel_of(core.effective_address(core[test])) == channel &&
           is_wait_loop(test) && !requests.alarms.any_admitted();
}

// `EPR x` and `SPR *-1` on a busy element turn without effect until the next event. The turns are counted
// but not performed, which is what lets a bare program wait for a slow device at no cost.
void CentralUnit::skip_wait_loop(Word test, Cycles horizon) {
    if (!is_wait_loop(registers.bz)) {
        return;
    }
    const Cycles turn = cycles_of_unusual(test) + core_cycles[spr];
    const std::int64_t turns = (budget(horizon) - Cycles{1}) / turn;
    clock.occupy(turns * turn);
    instructions_ += 2 * turns;
    registers.jumps.note({registers.bz + 1, registers.bz}, turns);
}

// A skip costs one more cycle.
void CentralUnit::complete(Word word, int skipped) {
    ++instructions_;
    clock.occupy(cycles_of_unusual(word) + Cycles{skipped});
    registers.bz = registers.bz + 1 + skipped;
    end_instruction(word.value());
}

void CentralUnit::fault(Word word, UapCause cause) {
    complete(word);
    registers.bz = registers.bz - 1;
    requests.uap = cause;
}

Interrupt CentralUnit::choose_interrupt() const {
    if (just_taken_ != Interrupt::none || held_) {
        return Interrupt::none;
    }
    if (requests.uap != UapCause::none) {
        return Interrupt::uap;
    }
    if (last_flags_ != 0 && requests.map.since() <= clock.ended()) {
        return Interrupt::map;
    }
    if (requests.alarms.holds_off_bap()) {
        return admits_alarm_ && requests.alarms.next(clock.ended()) ? Interrupt::alarm : Interrupt::none;
    }
    const bool bap = (last_flags_ & interruptible_flag) != 0 && requests.bap.since() <= clock.ended();
    return bap ? Interrupt::bap : Interrupt::none;
}

// What is saved is documented (Ehrenberger); where it stands in the word is chosen.
Word CentralUnit::alarm_save_word() const {
    const auto bit = [](bool value, int number) { return (value ? 1U : 0U) << (24 - number); };
    return Word{address_word(registers.bz).value() | registers.selected.value() << (24 - 18) |
                bit(registers.la.overflow, 19) | bit(registers.ra.overflow, 20) |
                bit(registers.la.bit0(), 21) | bit(registers.ra.bit0(), 22)};
}

std::optional<Address> CentralUnit::take(Interrupt interrupt) {
    const unsigned line = requests.alarms.next(clock.ended()).value_or(0);
    const std::array entries{Address{}, uap_entry, map_entry, requests.alarms.first_entry + line, bap_entry};
    const Address entry = entries.at(static_cast<std::size_t>(interrupt));
    if (core[entry] == Word{}) {
        return entry;
    }

    if (interrupt == Interrupt::alarm) {
        core.write(requests.alarms.save_cell, alarm_save_word());
    } else {
        // Only a UAP has a cause, since it would have gone before the others.
        core.write(interrupt_save_cell,
                   Word{address_word(registers.bz).value() + static_cast<unsigned>(requests.uap)});
        if (interrupt == Interrupt::uap) {
            requests.uap = UapCause::none;
        } else {
            (interrupt == Interrupt::map ? requests.map : requests.bap).clear();
        }
    }
    if (clock.end_waiting()) {
        ++stolen_by_[last_claimer_.value()];
    }
    if (interrupt == Interrupt::alarm) {
        requests.alarms.begin_service(line, clock.now());
    }
    clock.occupy(interrupt_cycles);
    registers.bz = entry;
    just_taken_ = interrupt;
    return std::nullopt;
}

void CentralUnit::hold() {
    held_ = true;
    clock.begin_waiting();
}

void CentralUnit::release(Cycles cycle) {
    held_ = false;
    if (cycle > clock.now()) {
        clock.wait_until(cycle);
    }
    clock.end_waiting();
}

// Each of the ORG's cycles ends like an instruction without flags: an alarm can follow it, a BAP cannot.
void CentralUnit::work_as_org(Cycles horizon, Cycles& owed) {
    const Cycles spent = std::min(owed, budget(horizon));
    owed -= spent;
    clock.occupy(spent);
    end_instruction(0);
}

void CentralUnit::leave_org(bool interruptible) {
    clock.occupy({});
    end_instruction(interruptible ? interruptible_flag : 0);
}

void CentralUnit::reject_org_opcode() {
    fault(core[registers.bz], UapCause::undefined_opcode);
}

void CentralUnit::visit(StateVisitor& state) {
    state.field("clock", clock);
    state.field("instructions", instructions_);
    state.array("stolen_by", stolen_by_);
    state.field("last_claimer", last_claimer_);
    state.field("last_flags", last_flags_, 0, interrupt_flags);
    state.field("held", held_);
    state.field("admits_alarm", admits_alarm_);
    state.choice("just_taken", just_taken_, interrupt_names);
    state.field("requests", requests);
    Processor::visit(state);
}

}  // namespace s305
