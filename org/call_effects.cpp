#include <algorithm>
#include <utility>

#include "org/org.hpp"

// What the ORG does when the time for a call or a report is over.
namespace s305 {
namespace {

constexpr Word number_taken{8};

}  // namespace

void Org::perform_call(ProgramNumber caller) {
    Program& program = programs_[caller];
    const Call& call = program.call;
    const Cycles now = cpu_.clock.now();
    // Those that name a program have been checked.
    const auto named =
        static_cast<ProgramNumber>(std::clamp<unsigned>(call.parameters[0].value(), 1, most_programs));
    switch (call.number) {
    case call_named("ENDE"):
        end_program(caller);
        break;
    case call_named("EXWA"):
        program.activity = Activity::awaits_transfer;
        break;
    case call_named("BEWA"):
        program.activity = Activity::awaits_code_word;
        break;
    case call_named("ZEIT"):
        program.resume_with(wiring_.calendar.time_word(now).value(), wiring_.calendar.date_word(now).value());
        break;
    case call_named("WART"):
        set_timer(program, now + cycle_at(call.duration()));
        break;
    case call_named("TAKT"):
        set_timer(program, next_multiple(std::max(call.duration(), Nanoseconds{1}), now));
        break;
    case call_named("STRT"):
        if (programs_[named].activity == Activity::absent) {
            programs_.start(named, program.name, call.parameters[1]);
            program.registers.la.load(Word{});
        } else {
            program.registers.la.load(number_taken);
        }
        break;
    case call_named("RUHE"):
        program.activity = std::exchange(program.woken_early, false) ? Activity::ready : Activity::sleeps;
        break;
    case call_named("WECK"):
        if (programs_[named].activity == Activity::sleeps) {
            programs_[named].activity = Activity::ready;
        } else {
            programs_[named].woken_early = true;
        }
        break;
    case call_named("EING"):
        patches_.apply(cpu_.core, caller, call.parameters[0], cpu_.core[call.parameters[1]]);
        break;
    default:
        // A transfer call. It joins its queue as soon as it is not under way, which is usually at once.
        program.activity = Activity::awaits_repeat;
    }
}

// A report that ends no transfer comes from an element that a program drives itself.
void Org::take_report(Channel channel) {
    if (!transfers_.is_over(channel)) {
        return;
    }
    const unsigned status = cpu_.core.teilwort(status_cell(channel), 0).value();
    if (transfers_.typewriter(channel) != nullptr && transfers_.queue(channel).transfers.front().reads()) {
        operator_lines_.take_report(channel, status);
    } else {
        transfers_.finish(channel, status, transfers_.element(channel)->moved());
    }
}

void Org::set_timer(Program& program, Cycles cycle) {
    program.activity = Activity::awaits_time;
    program.wake_at = cycle;
    wiring_.events.arm(EventQueue::timer_slot, std::min(cycle, wiring_.events.due(EventQueue::timer_slot)));
}

void Org::fire_timer(Cycles cycle) {
    Cycles next = never;
    for (const Program& program : programs_) {
        if (program.activity == Activity::awaits_time && program.wake_at > cycle) {
            next = std::min(next, program.wake_at);
        }
    }
    wiring_.events.arm(EventQueue::timer_slot, next);
    cpu_.requests.bap.raise(cycle);
}

}  // namespace s305
