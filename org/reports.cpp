#include <algorithm>
#include <utility>

#include "org/org.hpp"
#include "periphery/process/p1k.hpp"

// What the ORG does with the reports of elements, and with its timer.
namespace s305 {
namespace {

// The clock has errors only in these status bits.
constexpr unsigned errors_of_all_elements = 7;

}  // namespace

void Org::take_report(Channel channel) {
    const Element* element = slots_.at(channel.value()).element.get();
    if (const std::optional<unsigned> half = transfers_.half_that_is_over(channel)) {
        transfers_.finish_half(channel, *half);
        // Two reports may have become one, but each half costs its own.
        if (transfers_.half_that_is_over(channel) && !element->reporting()) {
            cpu_.core.set_teilwort(first_pu_cell, channel.value(), Teilwort{status::done});
        }
    } else if (transfers_.is_over(channel)) {
        const unsigned status = cpu_.core.teilwort(status_cell(channel), 0).value();
        if (transfers_.typewriter(channel) != nullptr &&
            transfers_.queue(channel).transfers.front().reads()) {
            operator_lines_.take_report(channel, status);
        } else {
            transfers_.finish(channel, status, transfers_.element(channel)->moved());
        }
    } else if (element != nullptr) {
        // As in the elements, a newer report keeps the errors of one that nobody has taken.
        std::optional<Teilwort>& kept = kept_reports_.at(channel.value());
        kept = Teilwort{element->reported_status().value() |
                        (kept.value_or(Teilwort{}).value() & errors_of_all_elements)};
    }
}

void Org::release_channel_waiter(Program& program) {
    std::optional<Word> result;
    if (program.activity == Activity::awaits_alarm) {
        auto* p1k = element_on<P1k>(slots_, program.call.channel());
        result = p1k != nullptr && p1k->has_alarms() ? std::optional{p1k->take_alarms()} : std::nullopt;
    } else if (const auto kept =
                   std::exchange(kept_reports_.at(program.call.channel().value()), std::nullopt)) {
        result = Word{kept->value()};
    }
    if (result) {
        program.registers.la.load(*result);
        program.activity = Activity::ready;
    }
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
