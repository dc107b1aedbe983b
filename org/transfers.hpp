#pragma once

#include <array>
#include <deque>
#include <vector>

#include "org/program.hpp"
#include "periphery/standard/typewriter.hpp"

namespace s305 {

struct Transfer {
    // `nobody` for input that was cancelled when it had begun, and for listening on behalf of BEWA.
    ProgramNumber owner = nobody;
    Call call;

    [[nodiscard]] bool reads() const { return is_input(call.block.mode); }
    void visit(StateVisitor& state);
};

// How the last transfer of one call ended. A call is known by its cell.
struct TransferResult {
    Address call;
    bool under_way = false;
    Teilwort status;  // without `done`
    Word count;

    void visit(StateVisitor& state);
};

// A queue for each element, or for each of its two halves; first come first served (documented).
class Transfers {
public:
    struct Queue {
        std::deque<Transfer> transfers;
        bool begun = false;  // the element works on the first
    };

    Transfers(Core& core, const Slots& slots) : core_{core}, slots_{slots} {}

    void add(ProgramNumber owner, const Call& call);
    // Takes the first transfer off its queue.
    void finish(Channel channel, unsigned status, std::int64_t count, unsigned half = 0);
    // The oldest supplied half of a KUS or a P3 that has run out.
    [[nodiscard]] std::optional<unsigned> half_that_is_over(Channel channel) const;
    void finish_half(Channel channel, unsigned half);
    void cancel_input(ProgramNumber owner);
    void cancel_input(ProgramNumber owner, Channel channel);
    // Supplies each idle element that has a transfer waiting.
    void serve_queues();

    // Whether a report from that channel means that its first transfer is over.
    [[nodiscard]] bool is_over(Channel channel) const;
    [[nodiscard]] TransferResult result_of(Address call) const;
    [[nodiscard]] bool has_any_of(ProgramNumber owner) const;
    Queue& queue(Channel channel, unsigned half = 0) { return queues_.at(index_of(channel, half)); }
    // Null if the channel has no such element.
    [[nodiscard]] SuppliedElement* element(Channel channel) const;
    [[nodiscard]] Typewriter* typewriter(Channel channel) const;

    void visit(StateVisitor& state);

private:
    static unsigned index_of(Channel channel, unsigned half) {
        return half * channel_count + channel.value();
    }
    void serve(Channel channel);
    void serve_half(Channel channel, unsigned half);
    void cancel_half(ProgramNumber owner, Channel channel, unsigned half);
    void record(const TransferResult& result);
    void close_call(const Transfer& transfer, unsigned status, std::int64_t count);

    Core& core_;
    const Slots& slots_;
    std::array<Queue, std::size_t{2} * channel_count> queues_;
    std::vector<TransferResult> results_;  // by call
};

}  // namespace s305
