#include "machine/debug/debugger.hpp"

#include <fmt/core.h>

#include "org/explain.hpp"

namespace s305 {
namespace {

using Reason = Pause::Reason;

class Reviewer final : public Lookout {
public:
    explicit Reviewer(Watcher& watcher) : watcher_{watcher} {}
    [[nodiscard]] Cycles attends_from(Cycles now) const override { return now; }
    bool after(const Action& action, const Stepper& stepper) override {
        watcher_.after(action, stepper);
        return false;
    }

private:
    Watcher& watcher_;
};

}  // namespace

Debugger::Debugger(History& history) : history_{history}, map_{history.machine().loader()} {
    history.door().on_output = [this](const std::string& medium, std::string_view bytes) {
        if (machine().slots().at(channel_of_medium(medium).value()).type->writes_text()) {
            paper.add(bytes);
        }
    };
    arrive({});
}

void Debugger::aim(Goal goal) {
    goal.routine = this_routine_and_below();
    goal.place = place_of(focus_);
    if (goal.kind == Goal::Kind::finish && goal.routine.up_to_depth == 0) {
        throw std::invalid_argument("the program is in no routine that could be finished");
    }
    pursuit_ = std::make_unique<Pursuit>(std::move(goal), history_.stepper(), breakpoints, map_, onlooker);
    last_told_.clear();
}

std::optional<Pause> Debugger::reason_to_stand() const {
    if (const std::optional<Stop>& stop = machine().stop()) {
        return Pause{Reason::ended, stop->message == last_told_ ? "" : stop->message};
    }
    if (const std::optional<Stop> obstacle = history_.obstacle()) {
        return Pause{Reason::obstacle, obstacle->message};
    }
    return std::nullopt;
}

std::optional<Pause> Debugger::advance(Moment until) {
    const Moment goal = pursuit_->goal().until;
    std::optional<Pause> pause = reason_to_stand();
    if (!pause && history_.now() < goal) {
        if (onlooker != nullptr) {
            onlooker->before_slice();
        }
        History::Slice slice = history_.run(std::min(until, goal), *pursuit_);
        if (onlooker != nullptr) {
            onlooker->after_slice();
        }
        for (std::string& message : slice.messages) {
            tell(last_told_ = std::move(message));
        }
        pause = pursuit_->take_pause();
        pause = pause ? pause : reason_to_stand();
        pause = !pause && slice.awaits_keyboard ? Pause{Reason::keyboard} : pause;
    }
    pause = !pause && history_.now() >= goal ? Pause{} : pause;
    return pause ? std::optional{arrive(*pause)} : std::nullopt;
}

Pause Debugger::cancel() {
    return arrive({Reason::cancelled});
}

Pause Debugger::go(Goal goal) {
    aim(std::move(goal));
    while (!is_cancelled || !is_cancelled()) {
        if (std::optional<Pause> pause = advance()) {
            return *pause;
        }
    }
    return cancel();
}

Pause Debugger::go_to(Moment moment) {
    const bool is_there = history_.seek(moment, is_cancelled);
    paper.clear();
    return is_there ? go({.until = moment, .heeds_breakpoints = false}) : cancel();
}

Pause Debugger::go_back(const std::function<std::optional<Moment>(Search&)>& find) {
    const Moment present = history_.now();
    Search search{history_, map_, is_cancelled};
    Pause pause;
    try {
        const std::optional<Moment> found = find(search);
        const Moment goal = found.value_or(history_.start());
        const std::optional<Search::Finding> hit = search.last_hit(goal, present, breakpoints);
        pause = hit ? hit->pause : Pause{found ? Reason::arrived : Reason::start};
        return_to(hit ? hit->moment : goal);
    } catch (const Search::Cancelled&) {
        pause = {Reason::cancelled};
    }
    paper.clear();
    return arrive(pause);
}

Pause Debugger::step_back(std::int64_t steps) {
    const std::int64_t count = machine().cpu().instructions() - steps;
    const bool is_in_history = count >= history_.checkpoints().last_with(0).instructions;
    return go_back([&](Search& search) {
        return is_in_history ? std::optional{search.instruction_after(count)} : std::nullopt;
    });
}

Stepper::Interest Debugger::this_routine_and_below() const {
    return {.program = focus_,
            .up_to_depth = history_.stepper().calls(focus_).depth() - (has_just_entered_org(focus_) ? 1 : 0)};
}

bool Debugger::has_just_entered_org(ProgramNumber program) const {
    const Stepper& stepper = history_.stepper();
    return program == stepper.program() && !stepper.is_at_instruction() && !machine().cpu().clock.waiting() &&
           !stepper.calls(program).frames().empty();
}

// Ctrl-C is taken on the way, since two that wait would end the process.
void Debugger::return_to(Moment moment) {
    history_.seek(moment, [this] {
        if (is_cancelled) {
            is_cancelled();
        }
        return false;
    });
}

// The use of a macro is one statement, and is entered at its beginning.
Pause Debugger::next_back() {
    const Moment present = history_.now();
    const Stepper::Interest interest = this_routine_and_below();
    if (focus_ == nobody && machine().org() != nullptr && interest.up_to_depth == 0) {
        return step_back(1);
    }
    return go_back([&](Search& search) {
        const SourceLine* use = nullptr;
        const std::optional<Moment> last =
            search.last_instruction(present, interest, [&](const Action& instruction) {
                use = map_.macro_use_of(instruction.cell);
                return true;
            });
        if (!last || use == nullptr) {
            return last;
        }
        const auto is_within = [&](const Action& instruction) {
            return map_.macro_use_of(instruction.cell) == use;
        };
        const std::optional<Moment> outside =
            search.last_instruction(*last, interest, std::not_fn(is_within));
        return search.first_instruction(outside.value_or(history_.start()), present, interest, is_within);
    });
}

Pause Debugger::finish_back() {
    Stepper::Interest interest = this_routine_and_below();
    if (--interest.up_to_depth < 0) {
        throw std::invalid_argument("the program is in no routine whose call could be found");
    }
    const Moment present = history_.now();
    return go_back([&](Search& search) { return search.last_instruction(present, interest, {}); });
}

Pause Debugger::continue_back() {
    return go_back([](Search& /*search*/) { return std::nullopt; });
}

std::optional<Search::Finding> Debugger::last_write(Address cell) {
    const Moment present = history_.now();
    Paper unread = paper;
    const auto come_back = [&] {
        return_to(present);
        paper = std::move(unread);
    };
    try {
        std::optional<Search::Finding> finding =
            Search{history_, map_, is_cancelled}.last_write(present, cell);
        come_back();
        return finding;
    } catch (const Search::Cancelled&) {
        come_back();
        throw std::invalid_argument("the search was interrupted");
    }
}

void Debugger::review(Span span, const std::function<std::unique_ptr<Watcher>()>& make) {
    const Moment present = history_.now();
    Paper unread = paper;
    history_.seek({span.from});
    const std::unique_ptr<Watcher> watcher = make();
    Reviewer reviewer{*watcher};
    while (history_.now() < std::min(Moment{span.to}, history_.frontier()) && !machine().stop()) {
        history_.run({span.to}, reviewer);
    }
    watcher->finish();
    history_.seek(present);
    paper = std::move(unread);
}

Change Debugger::loading(Channel reader, const std::string& path) {
    return {.kind = Change::Kind::load_medium,
            .channel = reader,
            .number = history_.door().shelve({*machine().slots().at(reader.value()).type, path})};
}

Pause Debugger::arrive(Pause pause) {
    if (pause.breakpoint != 0) {
        breakpoints.count(pause.breakpoint);
    }
    focus_ = pause.reason == Reason::fault ? pause.program : program_to_show(pause.program);
    return pause;
}

// While none runs, it is the one that the ORG works for, or the one that was looked at last.
ProgramNumber Debugger::program_to_show(ProgramNumber hint) const {
    const Org* org = machine().org();
    if (org == nullptr || org->running() != nobody || history_.stepper().is_at_instruction() ||
        (org->end() && !org->fault())) {
        return history_.stepper().program();
    }
    const Programs& programs = org->programs();
    for (const ProgramNumber likely :
         {org->work().kind == Org::Work::Kind::call ? org->work().subject : nobody, hint, focus_}) {
        if (likely != nobody && programs[likely].activity != Activity::absent) {
            return likely;
        }
    }
    const auto* first =
        std::ranges::find_if(programs, [](const Program& each) { return each.activity != Activity::absent; });
    return first == programs.end() ? nobody : programs.number_of(*first);
}

void Debugger::focus_on(ProgramNumber program) {
    if (machine().org() == nullptr) {
        throw std::invalid_argument("a bare program is the only one");
    }
    if (program < 1 || program > most_programs ||
        machine().org()->programs()[program].activity == Activity::absent) {
        throw std::invalid_argument(
            fmt::format("there is no program {} now; 'info programs' lists them", program));
    }
    focus_ = program;
}

Address Debugger::place_of(ProgramNumber program) const {
    const Org* org = machine().org();
    const Registers& registers = registers_of(machine(), program);
    const std::span<const CallFrame> frames = history_.stepper().calls(program).frames();
    const std::optional<Stop>& stop = machine().stop();
    Address cell = registers.bz;
    bool has_faulted = stop && stop->reason == StopReason::fault;
    if (&registers != &machine().cpu().registers) {
        const Program& kept = org->programs()[program];
        const bool is_in_call = kept.activity != Activity::ready ||
                                (org->work().kind == Org::Work::Kind::call && org->work().subject == program);
        cell = is_in_call ? kept.call.at : cell;
        has_faulted = kept.activity == Activity::ending;
    } else if (org != nullptr && program == nobody && org->programs().none_left()) {
        cell = machine().loader().programs().front().start();
    } else if (machine().cpu().clock.waiting() || (stop && stop->reason == StopReason::stop)) {
        cell = cell - 1;
    } else if (!history_.stepper().is_at_instruction() && !frames.empty()) {
        cell = frames.back().from;
    }
    return has_faulted ? last_cell_with_source(machine().loader(), cell, registers.jumps.jumps()) : cell;
}

}  // namespace s305
