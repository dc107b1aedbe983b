#include "machine/observe/stepper.hpp"

#include <algorithm>

#include "org/cells.hpp"

namespace s305 {
namespace {

using ActionKind = Action::Kind;

constexpr int actions_of_a_slice = 2048;

}  // namespace

Stepper::Stepper(Machine& machine)
    : progress{{std::min(machine.now(), machine.next_event())}, {.counted_to = machine.now()}},
      machine_{machine},
      cpu_{machine.cpu()},
      org_{machine.org()} {
    cpu_.core.log_accesses_in(&accesses_);
    machine_.wiring_.line_log = &line_bytes_;
    machine_.begin_slice();
}

Stepper::~Stepper() {
    cpu_.core.log_accesses_in(nullptr);
    machine_.wiring_.line_log = nullptr;
    cpu_.guard.calls = nullptr;
}

bool Stepper::is_at_instruction() const {
    const Address cell = cpu_.registers.bz;
    const bool is_in_org =
        org_ != nullptr && cell <= call_entry && opcode_of(cpu_.core[cell]) == opcode_named("ORG");
    return !cpu_.clock.waiting() && !is_in_org;
}

bool Stepper::run(Moment until, Observer& observer) {
    observer_ = &observer;
    machine_.begin_slice();
    until_ = until;
    Moment& moment = progress.moment;
    const auto must_pause = [this] { return machine_.stop() || machine_.wiring_.host_calls; };
    for (int left = actions_of_a_slice; left > 0 && !must_pause(); --left) {
        if (!interest.has_elements) {
            hurry(std::min(until.cycle, observer.attends_from(moment.cycle)), left);
            if (must_pause()) {
                break;
            }
        }
        const Cycles due = machine_.next_event();
        const Moment next = std::max(moment, Moment{std::min(due, machine_.now())});
        if (next >= until) {
            moment = std::max(moment, until);
            break;
        }
        moment = next;
        if (due <= machine_.now() ? fire_event() : use_cpu(until)) {
            return true;
        }
    }
    return false;
}

// Does what the loop above would, as long as that is only events, waiting and plain instructions.
void Stepper::hurry(Cycles end, int& actions_left) {
    set_guard();
    cpu_.core.log_accesses_in(nullptr);
    Moment& moment = progress.moment;
    for (; actions_left > 0 && !machine_.stop() && !machine_.wiring_.host_calls; --actions_left) {
        const Cycles due = machine_.next_event();
        const Cycles now = machine_.now();
        const Cycles cycle = std::min(due, now);
        if (std::max(cycle, moment.cycle) >= end) {
            break;
        }
        moment = cycle > moment.cycle ? Moment{cycle} : moment;
        if (due <= now) {
            const unsigned slot = machine_.wiring_.events.next_slot();
            if (slot == EventQueue::timer_slot) {
                break;
            }
            machine_.slots_[slot].element->fire(due);
            ++moment.step;
            continue;
        }
        if (cpu_.requests.any() || !hurry_cpu(end, actions_left)) {
            break;
        }
        if (machine_.stop()) {
            ++moment.step;
        } else {
            pass_to_next_moment();
        }
    }
    line_bytes_.clear();
    cpu_.core.log_accesses_in(&accesses_);
}

// Up to the next event, or through a window. False if what comes needs the observer.
bool Stepper::hurry_cpu(Cycles end, int& actions_left) {
    const Cycles now = machine_.now();
    const Cycles horizon = std::min(machine_.next_event(), end);
    const Cycles allowed{std::min(interest.from_instruction - cpu_.instructions(), end_of_time.count())};
    const auto runs_calmly = [&] {
        const bool has_run = !cpu_.guard.has_marks && machine_.calm_runner_.is_worth_trying() &&
                             machine_.run_calmly(end, allowed);
        actions_left -= has_run ? CalmRunner::steps_of_a_window : 0;
        return has_run;
    };
    if (cpu_.clock.waiting()) {
        if (!runs_calmly()) {
            machine_.wait(horizon);
        }
        charge(progress.time.waiting, program(), now);
        return true;
    }
    const bool has_run = allowed > Cycles{} && cpu_.guard.calls->depth() > cpu_.guard.floor &&
                         (runs_calmly() || cpu_.run_guarded(std::min(horizon, now + allowed)));
    actions_left -= static_cast<int>((machine_.now() - now) / (2 * plain_loop::longest_stretch));
    return has_run;
}

void Stepper::charge(Cycles& account, ProgramNumber running, Cycles began) {
    CpuTime& time = progress.time;
    (running == nobody && org_ != nullptr ? time.org : time.programs[running]) += began - time.counted_to;
    account += machine_.now() - began;
    time.counted_to = machine_.now();
}

void Stepper::set_guard() {
    cpu_.guard.calls = &progress.calls[program()];
    cpu_.guard.floor = program() == interest.program ? interest.up_to_depth : -1;
}

void Stepper::begin(ActionKind kind) {
    accesses_.clear();
    action_.kind = kind;
    action_.at = progress.moment;
    action_.program = program();
    action_.begins_work = action_.has_reported = action_.has_had_core = false;
    action_.line_bytes = {};
    action_.fault.reset();
    began_ = machine_.now();
    stolen_before_ = cpu_.clock.stolen();
}

// How such an action is cut depends on the slices, so it must not be counted among its cycle's.
void Stepper::pass_to_next_moment() {
    progress.moment = std::min(until_, Moment{std::min(machine_.now(), machine_.next_event())});
}

bool Stepper::end(bool has_only_passed_time) {
    if (has_only_passed_time) {
        pass_to_next_moment();
    } else {
        ++progress.moment.step;
    }
    action_.stolen = cpu_.clock.stolen() - stolen_before_;
    action_.took = machine_.now() - began_ - action_.stolen;
    action_.accesses = accesses_;
    if (CpuTime& time = progress.time; action_.kind == ActionKind::org) {
        charge(time.org, action_.program, began_);
    } else if (action_.kind == ActionKind::waiting || action_.kind == ActionKind::interrupt) {
        charge(action_.kind == ActionKind::waiting ? time.waiting : time.interrupts, action_.program, began_);
    }
    return observer_->after(action_, *this);
}

bool Stepper::fire_event() {
    const Cycles due = machine_.next_event();
    const unsigned slot = machine_.wiring_.events.next_slot();
    if (slot == EventQueue::timer_slot) {
        begin(ActionKind::timer);
        org_->fire_timer(due);
        return end();
    }
    Element& element = *machine_.slots_[slot].element;
    const bool was_reporting = element.reporting();
    const Cycles unclaimed = cpu_.clock.first_unclaimed();
    begin(ActionKind::element);
    line_bytes_.clear();
    element.fire(due);
    action_.channel = Channel{slot};
    action_.has_had_core = cpu_.clock.first_unclaimed() != unclaimed;
    action_.has_reported = was_reporting && !element.reporting();
    action_.line_bytes = line_bytes_;
    return end();
}

bool Stepper::use_cpu(Moment until) {
    if (const Interrupt interrupt = cpu_.due_interrupt(); interrupt != Interrupt::none) {
        return take_interrupt(interrupt);
    }
    const Cycles now = machine_.now();
    const Cycles attention = observer_->attends_from(now);
    const Cycles horizon = std::min(
        {machine_.next_event(), std::max(until.cycle, now + Cycles{1}), attention > now ? attention : never});
    if (is_at_instruction()) {
        return run_program(horizon, attention <= now);
    }
    if (!cpu_.clock.waiting()) {
        return work_as_org(horizon);
    }
    begin(ActionKind::waiting);
    machine_.wait(horizon);
    return end(!machine_.stop());
}

bool Stepper::take_interrupt(Interrupt interrupt) {
    begin(ActionKind::interrupt);
    action_.interrupt = interrupt;
    action_.cell = cpu_.registers.bz;
    machine_.take(interrupt);
    if (!machine_.stop()) {
        progress.calls.at(action_.program)
            .enter({action_.cell, accesses_.back().cell, cpu_.registers.bz, interrupt});
    }
    return end();
}

bool Stepper::work_as_org(Cycles horizon) {
    const Address entry = cpu_.registers.bz;
    const bool is_interrupt = cpu_.just_taken() != Interrupt::none;
    const bool only_passes_time = entry == work_cell && program() == nobody && org_->work().owed > Cycles{};
    begin(ActionKind::org);
    action_.work = org_->work();
    CallStack& calls = progress.calls.at(action_.program);
    const Address call = address_of(cpu_.core[link_cell]) - 1;
    machine_.on_halt({Halt::Kind::org_opcode}, horizon);

    if (entry == call_entry) {
        calls.end_call_from(call);
    } else if (is_interrupt) {
        calls.end_interrupt();
    }
    action_.fault = org_->take_fresh_fault();
    action_.begins_work = entry != work_cell && action_.work.kind == Org::Work::Kind::none;
    action_.work = action_.begins_work ? org_->work() : action_.work;
    if (action_.begins_work && action_.work.kind == Org::Work::Kind::call) {
        // The calls of a program that has ended are kept for a backtrace, until its number is used again.
        const Call& made = org_->programs()[action_.work.subject].call;
        const auto started = static_cast<ProgramNumber>(made.parameters[0].value());
        if (made.number == call_named("STRT") && org_->programs()[started].activity == Activity::absent) {
            progress.calls.at(started) = {};
        }
    }
    return end(only_passes_time);
}

bool Stepper::run_program(Cycles horizon, bool is_attended) {
    const Address cell = cpu_.registers.bz;
    const Word word = cpu_.core[cell];
    const std::int64_t instructions_left = interest.from_instruction - cpu_.instructions();
    set_guard();
    const Guard& guard = cpu_.guard;

    const bool is_single = is_attended || instructions_left <= 0 || guard.calls->depth() <= guard.floor ||
                           cpu_.is_marked(cell, word, operand_uses[opcode_of(word)],
                                          has_flag(word, substitute_flag), cpu_.core.effective_address(word));
    if (is_single) {
        announce_instruction();
        if (observer_->before(action_, *this)) {
            return true;
        }
    }
    if (org_ != nullptr && cpu_.requests.bap.pending()) {
        horizon = std::min(horizon, org_->watch_bap());
    }
    const Cycles one_cycle_on = machine_.now() + Cycles{1};
    if (is_single) {
        return perform_instruction(one_cycle_on);
    }
    // No instruction takes less than a cycle.
    horizon = std::min(horizon, machine_.now() + std::min(Cycles{instructions_left}, end_of_time));
    if (cpu_.run_guarded(horizon)) {
        pass_to_next_moment();
        return false;
    }
    // It is one that only the central unit can do, and may be the test of a wait loop, which is counted off.
    announce_instruction();
    const bool may_count_off = opcode_of(word) == opcode_named("EPR") && guard[cell + 1] == 0;
    return perform_instruction(may_count_off ? horizon : one_cycle_on);
}

void Stepper::announce_instruction() {
    begin(ActionKind::instruction);
    action_.cell = cpu_.registers.bz;
    action_.word = cpu_.core[action_.cell];
    action_.operand = cpu_.core.effective_address(action_.word);
    action_.accesses = {};
}

void Stepper::note_operand_accesses() {
    const OperandUse use = operand_uses[opcode_of(action_.word)];
    const auto note = [&](Address cell, bool writes) {
        accesses_.push_back({cell, writes, cpu_.core[cell]});
    };
    if (has_flag(action_.word, substitute_flag)) {
        note(address_of(action_.word), false);
    }
    for (int index = 0; index < use.reads; ++index) {
        note(action_.operand + index, false);
    }
    if (use.calls || (use.writes && !cpu_.core.is_protected(action_.operand))) {
        note(action_.operand, true);
    }
}

bool Stepper::perform_instruction(Cycles horizon) {
    const std::int64_t before = cpu_.instructions();
    const std::int64_t jumps = cpu_.registers.jumps.count();
    note_operand_accesses();
    const Halt halt = cpu_.run(horizon);
    const bool has_counted_off = cpu_.instructions() > before + 1;
    action_.has_jumped = !has_counted_off && cpu_.registers.jumps.count() != jumps;
    if (action_.has_jumped) {
        cpu_.follow_jump(action_.cell, action_.word, cpu_.registers.bz);
    }
    if (halt.kind != Halt::Kind::none) {
        machine_.on_halt(halt, horizon);
    }
    action_.fault = org_ == nullptr ? std::nullopt : org_->take_fresh_fault();
    return end(has_counted_off);
}

}  // namespace s305
