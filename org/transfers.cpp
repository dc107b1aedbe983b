#include "org/transfers.hpp"

#include <algorithm>
#include <utility>

#include "org/calls/rule.hpp"
#include "periphery/process/buffered_element.hpp"

namespace s305 {

void Transfer::visit(StateVisitor& state) {
    state.field("owner", owner, nobody, most_programs);
    state.field("call", call);
}

void TransferResult::visit(StateVisitor& state) {
    state.field("call", call);
    state.field("under_way", under_way);
    state.field("status", status);
    state.field("count", count);
}

void Transfers::add(ProgramNumber owner, const Call& call) {
    queue(call.channel(), call.half()).transfers.push_back({owner, call});
    if (owner != nobody) {
        record({.call = call.at, .under_way = true});
    }
}

void Transfers::finish(Channel channel, unsigned status, std::int64_t count, unsigned half) {
    Queue& finished = queue(channel, half);
    close_call(finished.transfers.front(), status, count);
    finished.transfers.pop_front();
    finished.begun = false;
}

std::optional<unsigned> Transfers::half_that_is_over(Channel channel) const {
    if (const auto* buffered = element_on<BufferedElement>(slots_, channel)) {
        for (const unsigned half : {1 - buffered->last_to_run_out(), buffered->last_to_run_out()}) {
            if (queues_.at(index_of(channel, half)).begun && buffered->has_run_out(half)) {
                return half;
            }
        }
    }
    return std::nullopt;
}

// The status cell will not do, since the other half may have reported since.
void Transfers::finish_half(Channel channel, unsigned half) {
    finish(channel, element_on<BufferedElement>(slots_, channel)->status_of(half).value(),
           queue(channel, half).transfers.front().call.block.length, half);
}

void Transfers::close_call(const Transfer& transfer, unsigned status, std::int64_t count) {
    if (transfer.owner != nobody) {
        const Teilwort errors{status & ~status::done};
        record({.call = transfer.call.at, .status = errors, .count = Word{count}});
        core_.write(transfer.call.last_word(), Word{errors.value()});
    }
}

void Transfers::cancel_input(ProgramNumber owner) {
    for (unsigned number = 0; number < channel_count; ++number) {
        const auto* buffered = element_on<BufferedElement>(slots_, Channel{number});
        if (buffered == nullptr) {
            cancel_input(owner, Channel{number});
        } else if (buffered->is_input()) {
            cancel_half(owner, Channel{number}, 0);
            cancel_half(owner, Channel{number}, 1);
        }
    }
}

void Transfers::cancel_half(ProgramNumber owner, Channel channel, unsigned half) {
    auto& [transfers, begun] = queue(channel, half);
    if (begun && transfers.front().owner == owner) {
        element_on<BufferedElement>(slots_, channel)->withdraw(half);
        begun = false;
    }
    std::erase_if(transfers, [&](const Transfer& transfer) {
        if (transfer.owner == owner) {
            close_call(transfer, 0, 0);
        }
        return transfer.owner == owner;
    });
}

void Transfers::cancel_input(ProgramNumber owner, Channel channel) {
    const auto is_own_input = [&](const Transfer& transfer) {
        return transfer.owner == owner && transfer.reads();
    };
    auto& [transfers, begun] = queue(channel);
    for (const Transfer& transfer : transfers) {
        if (is_own_input(transfer)) {
            close_call(transfer, 0, 0);
        }
    }
    if (begun && is_own_input(transfers.front())) {
        transfers.front().owner = nobody;
        // A line that is being typed goes to the ORG, not to the program, and may serve another.
        const bool is_being_typed = typewriter(channel) != nullptr && typewriter(channel)->heard();
        if (!is_being_typed && element(channel)->busy()) {
            element(channel)->abort();
        }
    }
    transfers.erase(std::remove_if(transfers.begin() + (begun ? 1 : 0), transfers.end(), is_own_input),
                    transfers.end());
}

void Transfers::serve_queues() {
    for (const Queue& each : queues_) {
        if (!each.transfers.empty()) {
            const Call& call = each.transfers.front().call;
            call.is_for_a_half() ? serve_half(call.channel(), call.half()) : serve(call.channel());
        }
    }
}

void Transfers::serve_half(Channel channel, unsigned half) {
    auto& [transfers, begun] = queue(channel, half);
    if (!std::exchange(begun, true)) {
        const Block& block = transfers.front().call.block;
        element_on<BufferedElement>(slots_, channel)->supply(half, block.first, Address{block.length});
    }
}

void Transfers::serve(Channel channel) {
    auto& [transfers, begun] = queue(channel);
    const Transfer& first = transfers.front();
    Typewriter* listener = first.reads() ? typewriter(channel) : nullptr;
    // An element that a program drives itself is left alone until it has reported.
    if (!begun && !element(channel)->busy()) {
        begun = true;
        if (listener != nullptr) {
            listener->listen();
        } else {
            rule_of(first.call.row()).start(first.call, core_, *element(channel));
        }
    }
    // Only a BSEI may hold up the typewriter's queue.
    if (listener != nullptr && first.owner == nobody && transfers.size() > 1) {
        listener->give_way();
    }
}

bool Transfers::is_over(Channel channel) const {
    return queues_.at(channel.value()).begun && element(channel) != nullptr && !element(channel)->busy();
}

TransferResult Transfers::result_of(Address call) const {
    const auto result = std::ranges::lower_bound(results_, call, {}, &TransferResult::call);
    return result != results_.end() && result->call == call ? *result : TransferResult{};
}

void Transfers::record(const TransferResult& result) {
    const auto place = std::ranges::lower_bound(results_, result.call, {}, &TransferResult::call);
    if (place != results_.end() && place->call == result.call) {
        *place = result;
    } else {
        results_.insert(place, result);
    }
}

bool Transfers::has_any_of(ProgramNumber owner) const {
    return std::ranges::any_of(queues_, [&](const Queue& each) {
        return std::ranges::find(each.transfers, owner, &Transfer::owner) != each.transfers.end();
    });
}

SuppliedElement* Transfers::element(Channel channel) const {
    return element_on<SuppliedElement>(slots_, channel);
}

Typewriter* Transfers::typewriter(Channel channel) const {
    return element_on<Typewriter>(slots_, channel);
}

void Transfers::visit(StateVisitor& state) {
    unsigned index = 0;
    state.array("queues", queues_, [&](Queue& each) {
        state.group({}, [&] {
            state.list("transfers", each.transfers, core_size);
            const auto belongs = [&](const Transfer& transfer) {
                const Call& call = transfer.call;
                return index_of(call.channel(), call.half()) == index && suits_its_element(call, slots_);
            };
            state.require(std::ranges::all_of(each.transfers, belongs), "each transfer suits its element");
            ++index;
            state.field("begun", each.begun);
            state.require(!each.begun || !each.transfers.empty(),
                          "a transfer that has begun is in its queue");
        });
    });
    state.list("results", results_, core_size);
}

}  // namespace s305
