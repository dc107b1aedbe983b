#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "org/transfers.hpp"
#include "periphery/mishaps.hpp"

namespace s305 {

// Decides whose a typed line is: the lowest program's in BEWA that knows its first word, else a waiting
// BSEI's. A line that nobody wants yet is kept for the programs that have not turned it down.
class OperatorLines {
public:
    OperatorLines(Core& core, const Slots& slots, Programs& programs, Transfers& transfers);

    // The typewriter on that channel has stopped listening.
    void take_report(Channel channel, unsigned status);
    // Hands out one line. False if nobody takes any.
    bool deliver_one();
    // Listens for code words while a program waits for one.
    void keep_listening();
    void reopen_keyboard() { keyboard_ended_ = false; }

    void add_notices(Notices& notices) const;
    void visit(StateVisitor& state);

private:
    using ProgramSet = std::uint32_t;  // bit n is program n

    struct Line {
        Channel channel;
        std::string codes;
        Teilwort status;
        std::string place;
        ProgramSet refused_by = 0;

        void visit(StateVisitor& state);
    };

    bool offer_as_code_word(Line& line);
    bool offer_as_input(const Line& line);
    // False if the line had to be cut.
    bool store(const Line& line, const Block& buffer);
    void drop_unwanted();

    Core& core_;
    Programs& programs_;
    Transfers& transfers_;
    std::optional<Channel> operators_channel_;
    std::deque<Line> lines_;
    bool keyboard_ended_ = false;
    Mishaps cut_;
    Mishaps dropped_;
};

}  // namespace s305
