#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

#include "isa/word.hpp"
#include "kernel/state.hpp"
#include "kernel/time.hpp"

namespace s305 {

// By falling priority, after `none`.
enum class Interrupt { none, uap, map, alarm, bap };
inline constexpr auto interrupt_names =
    std::to_array<std::string_view>({"none", "UAP", "MAP", "alarm", "BAP"});

// The value is what a UAP adds to the word that it saves.
enum class UapCause { none, panel_key, undefined_opcode, protected_cell, empty_channel };

inline constexpr Cycles interrupt_cycles{3};
inline constexpr Address interrupt_save_cell{0};
inline constexpr Address uap_entry{1};
inline constexpr Address map_entry{2};
inline constexpr Address bap_entry{3};

// Holds since when an interrupt has been requested.
class Request {
public:
    void raise(Cycles cycle) { since_ = std::min(since_, cycle); }
    void clear() { since_ = never; }
    [[nodiscard]] bool pending() const { return since_ != never; }
    [[nodiscard]] Cycles since() const { return since_; }
    void visit(StateVisitor& state) { state.due("since", since_); }

private:
    Cycles since_ = never;
};

// How long the alarms of one line waited: from the moment of each until the CPU began to take it.
struct Reactions {
    std::int64_t taken = 0;
    std::int64_t lost = 0;
    Nanoseconds least{};
    Nanoseconds sum{};
    Nanoseconds worst{};

    [[nodiscard]] Nanoseconds mean() const { return sum / std::max<std::int64_t>(taken, 1); }
    void visit(StateVisitor& state);
};

// The alarm interrupt that Ehrenberger added: 24 lines, of which line 0 is the highest.
class AlarmLines {
public:
    static constexpr unsigned count = 24;

    Address save_cell{1183};
    Address first_entry{32};

    // False if it is still raised, and this alarm is lost.
    bool raise(unsigned line, Nanoseconds time);
    // The highest line that had been raised by that cycle and is admitted now.
    [[nodiscard]] std::optional<unsigned> next(Cycles cycle) const;
    // Locks all lines.
    void begin_service(unsigned line, Cycles cycle);
    void admit_higher() { locked_ = false; }
    void end_service();
    // For the rest of the run.
    void shut();

    [[nodiscard]] bool any_admitted() const { return admitted() != 0; }
    [[nodiscard]] bool in_service() const { return served_ != 0; }
    [[nodiscard]] bool holds_off_bap() const { return !shut_ && (raised_ | served_) != 0; }
    [[nodiscard]] bool is_shut() const { return shut_; }
    [[nodiscard]] int raised_count() const { return std::popcount(raised_); }
    [[nodiscard]] bool is_raised(unsigned line) const { return (raised_ >> line & 1) != 0; }
    // Those that would be admitted. Bit k of each set is line k.
    [[nodiscard]] std::uint32_t open_lines() const { return locked_ ? 0 : (served_ & -served_) - 1; }
    [[nodiscard]] bool was_ever_raised(unsigned line) const {
        return reactions(line).taken != 0 || is_raised(line);
    }
    [[nodiscard]] const Reactions& reactions(unsigned line) const { return reactions_.at(line); }

    void visit(StateVisitor& state);

private:
    [[nodiscard]] std::uint32_t admitted() const { return raised_ & open_lines(); }

    std::array<Nanoseconds, count> raised_at_{};
    std::array<Reactions, count> reactions_{};
    std::uint32_t raised_ = 0;
    std::uint32_t served_ = 0;
    bool locked_ = false;
    bool shut_ = false;
};

struct InterruptRequests {
    UapCause uap = UapCause::none;
    Request map;
    AlarmLines alarms;
    Request bap;

    [[nodiscard]] bool any() const {
        return uap != UapCause::none || map.pending() || bap.pending() || alarms.holds_off_bap();
    }
    void visit(StateVisitor& state);
};

}  // namespace s305
