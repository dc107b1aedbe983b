#pragma once

#include <array>
#include <string>

#include "cpu/processor.hpp"
#include "org/call.hpp"
#include "org/loader.hpp"

namespace s305 {

// 1 to 24; the lowest that is ready runs.
using ProgramNumber = int;
inline constexpr ProgramNumber nobody = 0;

enum class Activity {
    absent,
    ready,
    awaits_transfer,   // EXWA
    awaits_repeat,     // it made a call again that is still under way
    awaits_code_word,  // BEWA
    awaits_time,       // WART, TAKT
    awaits_alarm,      // P1WA
    awaits_report,     // P3WA
    sleeps,            // RUHE
    ending,            // until its output is done
};

struct Program {
    Activity activity = Activity::absent;
    std::string name;
    Registers registers;
    Word link;  // the ORG's return cell, which a BAP right after the UNT of a call must not lose
    Call call;  // its last
    Cycles wake_at{};
    bool woken_early = false;
    bool warned = false;

    [[nodiscard]] bool alive() const { return activity != Activity::absent && activity != Activity::ending; }
    // Ends a wait with results in LA and RA.
    void resume_with(std::int64_t la, std::int64_t ra);
    // What it waits for, as in "waits in RUHE for a WECK".
    [[nodiscard]] std::string describe_wait() const;
    void visit(StateVisitor& state);
};

class Programs {
public:
    Program& operator[](ProgramNumber number) { return programs_.at(number - 1); }
    const Program& operator[](ProgramNumber number) const { return programs_.at(number - 1); }
    [[nodiscard]] ProgramNumber number_of(const Program& program) const {
        return static_cast<ProgramNumber>(&program - programs_.data()) + 1;
    }

    // By priority.
    auto begin() { return programs_.begin(); }
    auto end() { return programs_.end(); }
    [[nodiscard]] auto begin() const { return programs_.begin(); }
    [[nodiscard]] auto end() const { return programs_.end(); }

    void start(ProgramNumber number, const std::string& name, Address cell);
    // The lowest that is doing that, or `nobody`.
    [[nodiscard]] ProgramNumber first(Activity activity) const;
    [[nodiscard]] bool none_left() const;
    // Such as "program 2 (SUMM)".
    [[nodiscard]] std::string title(ProgramNumber number) const;

    void visit(StateVisitor& state) { state.array("by_number", programs_); }

private:
    std::array<Program, most_programs> programs_;
};

}  // namespace s305
