#include "periphery/process/p3.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace s305 {

P3::P3(const ElementSetup& setup, Words words)
    : BufferedElement{setup, words, Cycles{1}}, ordered_{setup.settings.flag("ordered")} {
    with_bap_ = true;
    setup.board.p3s.at(channel().value()) = this;
    setup.settings.insist(ordered_ || !setup.settings.has("base"), "base", "'base' needs ordered = true");
    const std::vector<const Settings*> tables = settings_of_ports(setup);
    for (std::size_t index = 0; index < ports_.size(); ++index) {
        const Settings& settings = *tables[index];
        const bool is_asked_for = std::ranges::any_of(ports_, [&](const Port& port) {
            return port.word == ports_[index].word && !port.source.is_passive();
        });
        if (!is_asked_for) {
            insist_on_requests(settings, ports_[index]);
        }
        for (const char* key : {"base", "length", "alarm", "line"}) {
            settings.insist(ordered_ || !settings.has(key), key,
                            fmt::format("'{}' needs ordered = true on the element", key));
        }
        if (ordered_ && (settings.has("length") || (jump_.value() & bit_of(ports_[index].word)) == 0)) {
            order(setup, settings, ports_[index]);
        }
    }
}

// The device brings its own address, as a KUS's word does that jumps.
void P3::order(const ElementSetup& setup, const Settings& settings, const Port& port) {
    settings.insist(settings.has("length"), {}, "an ordered device needs the 'length' of its halves");
    settings.insist(!settings.has("alarm") || !settings.has("line"), "line",
                    "give either 'alarm' or 'line', not both");
    Device& device = devices_.at(port.word);
    device.address = Address{setup.settings.number("base") + settings.number("base")};
    device.ring = 2 * settings.number("length");
    jump_ = Pattern{jump_.value() | bit_of(port.word)};
    if (!settings.has("alarm") && !settings.has("line")) {
        return;
    }
    setup.board.when_built([this, &settings, &port, &board = setup.board] {
        const char* const key = settings.has("alarm") ? "alarm" : "line";
        const bool to_p1k = settings.has("alarm") && board.p1k_inputs.raise;
        const auto number = static_cast<unsigned>(settings.number(key));
        AlarmSocket& socket = to_p1k ? board.p1k_inputs : board.lines;
        settings.insist(socket.raise != nullptr, key, "the machine has nothing that takes this alarm");
        settings.insist(to_p1k ? number != 0 : number < AlarmLines::count, key,
                        "a P1K has the alarm inputs 1 to 24, and the alarm unit the lines 0 to 23");
        bells_.at(port.word) = {&socket, number};
        socket.raised_for_ever |= port.source.goes_on_for_ever() ? 1U << number : 0;
    });
}

void P3::on_jump(unsigned word, Cycles cycle) {
    const Bell& bell = bells_.at(word);
    if (bell.socket != nullptr && devices_[word].turn % (devices_[word].ring / 2) == 0) {
        bell.socket->raise(bell.number, cycle);
    }
}

void P3::on_ea(unsigned number, Address /*operand*/) {
    if (number == 0 || number == 2) {
        with_bap_ = number == 0;
    } else if (number == 1) {
        busy_ = busy_ || is_ready();
    }
}

void P3::on_ev(unsigned number, Address operand) {
    if (ordered_ || number > 3) {
        return;
    }
    Half& half = halves_.at(number / 2);
    (number % 2 == 0 ? half.address : half.length) = operand;
    settle();
    busy_ = is_ready() && (busy_ || !with_bap_);
}

void P3::supply(unsigned half, Address first, Address length) {
    on_ea(0, {});
    on_ev(2 * half, first);
    on_ev(2 * half + 1, length);
}

void P3::visit(StateVisitor& state) {
    BufferedElement::visit(state);
    state.field("busy", busy_);
}

}  // namespace s305
