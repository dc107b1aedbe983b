#pragma once

#include <algorithm>
#include <array>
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

// The alarm interrupt that Ehrenberger added: 24 lines, of which line 0 is the highest.
class AlarmLines {
public:
    static constexpr unsigned count = 24;

    Address save_cell{1183};
    Address first_entry{32};

    void raise(unsigned line, Cycles cycle);
    // The highest line that had been raised by that cycle and is admitted now.
    [[nodiscard]] std::optional<unsigned> next(Cycles cycle) const;
    // Locks all lines.
    void begin_service(unsigned line);
    void admit_higher() { locked_ = false; }
    void end_service();
    void forget_all();

    [[nodiscard]] bool any_admitted() const { return admitted() != 0; }
    [[nodiscard]] bool in_service() const { return served_ != 0; }
    [[nodiscard]] bool holds_off_bap() const { return (raised_ | served_) != 0; }

    void visit(StateVisitor& state);

private:
    // Bit k of each set is line k.
    [[nodiscard]] std::uint32_t admitted() const {
        return locked_ ? 0 : raised_ & ((served_ & -served_) - 1);
    }

    std::array<Cycles, count> raised_at_{};
    std::uint32_t raised_ = 0;
    std::uint32_t served_ = 0;
    bool locked_ = false;
};

struct InterruptRequests {
    UapCause uap = UapCause::none;
    Request map;
    AlarmLines alarms;
    Request bap;

    void visit(StateVisitor& state);
};

}  // namespace s305
