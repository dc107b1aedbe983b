#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "cpu/cycle_clock.hpp"
#include "cpu/interrupts.hpp"
#include "cpu/plain_loop.hpp"
#include "cpu/processor.hpp"
#include "cpu/translation/translator.hpp"

namespace s305 {

// An element as the central unit's instructions see it.
class ChannelPort {
public:
    virtual ~ChannelPort() = default;
    virtual void on_ea(unsigned number, Address operand) = 0;
    virtual void on_ev(unsigned number, Address operand) = 0;
    // True if it is busy. It then stays so until its next event, however often it is tested.
    virtual bool on_epr() = 0;
};

// Why CentralUnit::run came back.
struct Halt {
    enum class Kind {
        none,        // time is up, or an interrupt may be due, or it waits
        stop,        // STP
        org_opcode,  // at BZ, and not yet performed
    };
    Kind kind = Kind::none;
    Address code;
};

class CentralUnit : public Processor {
public:
    CycleClock clock;
    InterruptRequests requests;
    Translator translator{Loop::plain};
    Translator followed_translator{Loop::followed};

    void attach(Channel channel, ChannelPort& element) { ports_.at(channel.value()) = &element; }

    // Performs at least one instruction, and starts none at or after `horizon`. The events up to now must
    // have happened, no interrupt may be due, and the CPU must not be waiting.
    [[gnu::always_inline]] Halt run(Cycles horizon) {
        const bool asked = requests.any();
        if (!asked && horizon - clock.now() >= Translator::least_budget) {
            run_translated(horizon);
        }
        const Stretch stretch = run_plain_loop(*this, asked ? budget(horizon) : horizon - clock.now(),
                                               asked ? pending_mask() : 0);
        if (stretch.instructions != 0) {
            instructions_ += stretch.instructions;
            clock.occupy(stretch.cycles, stretch.inner);
            end_instruction(stretch.unusual ? 0 : stretch.word.value());
        }
        return stretch.unusual ? perform_unusual(stretch.word, horizon) : Halt{};
    }

    // As run(), but it stops before what is unusual or marked, and is false if that is the first instruction.
    bool run_guarded(Cycles horizon);

    // The same within a window, and without passing any time. That is done when it is closed.
    Stretch run_in_window(CycleWindow& open, Cycles own_cycles);
    void close_window(const CycleWindow& closed, const Stretch& stretch);

    // The interrupt to take after the last instruction, or `none`.
    [[nodiscard]] Interrupt due_interrupt() const {
        return requests.any() ? choose_interrupt() : Interrupt::none;
    }
    // If the cell at which it would go on holds zero, this returns that cell and does nothing.
    std::optional<Address> take(Interrupt interrupt);
    // Whether it turns in a loop of EPR and SPR on that channel, which no interrupt is about to end.
    [[nodiscard]] bool polls(Channel channel) const;
    // The interrupt that was taken since the last instruction.
    [[nodiscard]] Interrupt just_taken() const { return just_taken_; }

    // An element asks for one cycle of core.
    Grant claim(Channel channel, Cycles cycle) {
        const Grant grant = clock.claim(cycle);
        if (grant != Grant::refused) {
            last_claimer_ = channel;
        }
        if (grant == Grant::stolen) {
            ++stolen_by_[channel.value()];
        }
        return grant;
    }

    // An element keeps the CPU from going on, and from taking interrupts, until the cycle that it then names.
    void hold();
    void release(Cycles cycle);
    [[nodiscard]] bool held() const { return held_; }

    // The three ways in which the opcode ORG goes on.
    void work_as_org(Cycles horizon, Cycles& owed);
    void leave_org(bool interruptible);
    void reject_org_opcode();

    [[nodiscard]] std::int64_t instructions() const { return instructions_; }
    [[nodiscard]] Cycles stolen_by(Channel channel) const { return stolen_by_.at(channel.value()); }

    void visit(StateVisitor& state);

private:
    [[nodiscard]] Interrupt choose_interrupt() const;
    [[nodiscard]] std::uint32_t pending_mask() const;
    [[nodiscard]] Cycles budget(Cycles horizon) const;
    [[nodiscard]] Word alarm_save_word() const;
    void run_translated(Cycles horizon);
    Halt perform_unusual(Word word, Cycles horizon);
    void perform_element_instruction(Word word, Cycles horizon);
    [[nodiscard]] bool is_wait_loop(Address test) const;
    void skip_wait_loop(Word test, Cycles horizon);
    void complete(Word word, int skipped = 0);
    void end_instruction(std::uint32_t flags) {
        last_flags_ = flags & interrupt_flags;
        admits_alarm_ = true;
        just_taken_ = Interrupt::none;
    }
    void fault(Word word, UapCause cause);

    std::array<ChannelPort*, channel_count> ports_{};
    std::array<Cycles, channel_count> stolen_by_{};
    Channel last_claimer_;
    std::int64_t instructions_ = 0;
    // What may follow the last instruction.
    std::uint32_t last_flags_ = 0;
    bool admits_alarm_ = false;
    bool held_ = false;
    Interrupt just_taken_ = Interrupt::none;
};

}  // namespace s305
