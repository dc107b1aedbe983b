#pragma once

#include <utility>
#include <vector>

#include "periphery/element_types.hpp"
#include "periphery/mishaps.hpp"
#include "periphery/signals/sinks.hpp"
#include "periphery/signals/source.hpp"

namespace s305 {

// One [[element.input]] or [[element.output]].
struct Port {
    static constexpr int every_analog_channel = -1;

    Source source;  // of an output: its requests
    std::unique_ptr<Receiver> receiver;
    bool is_output = false;
    unsigned word = 0;  // or what else the element tells its ports by
    int analog = every_analog_channel;
    std::uint32_t stuck_high = 0;
    std::uint32_t stuck_low = 0;
    Word value;  // what the input presents

    [[nodiscard]] Word spoilt(Word good) const { return Word{(good.value() | stuck_high) & ~stuck_low}; }
    [[nodiscard]] bool is_on(unsigned analog_channel) const {
        return analog == every_analog_channel || analog == static_cast<int>(analog_channel);
    }
};

// An element with cables to the process.
class ProcessElement : public Element {
public:
    [[nodiscard]] bool has_work() const override;
    [[nodiscard]] bool has_endless_source() const override;
    [[nodiscard]] Tally tally() const override;
    void add_notices(Notices& notices) const override;
    void visit(StateVisitor& state) override;

protected:
    // The most words that it has each way.
    struct Words {
        unsigned inputs = 0;
        unsigned outputs = 0;
        bool are_optional = false;  // a port may lead to something other than a word
    };

    // Throws a Failure.
    ProcessElement(const ElementSetup& setup, Words words);

    // Inputs first, as in `ports_`.
    static std::vector<const Settings*> settings_of_ports(const ElementSetup& setup);
    void insist_on_one_input_a_word(const ElementSetup& setup) const;
    void insist_on_requests(const Settings& settings, const Port& port) const;

    // Calls `on_request(port, value_before, time)` for all that is due by that cycle, in the order of time.
    void take_requests(Cycles cycle, auto&& on_request) {
        if (is_fresh_) [[unlikely]] {
            power_on();
        }
        while (next_request_ <= cycle) {
            Port& port = *earliest_;
            const Nanoseconds time = port.source.due();
            const std::optional<Word> value = port.source.request();
            find_earliest();
            if (value) {
                on_request(port, std::exchange(port.value, port.spoilt(*value)), time);
            }
            if (port.source.stalled()) [[unlikely]] {
                wiring().host_calls = true;
                return;
            }
        }
    }
    [[nodiscard]] Cycles next_request() const { return next_request_; }
    void follow_start_signal(bool on, Cycles cycle);

    Word read(Port& port, Cycles cycle) {
        return port.source.is_passive() ? read_passive(port, cycle) : port.value;
    }
    void put_out(unsigned word, unsigned analog_channel, Word value, Cycles cycle);

    // Requests that have been made and not yet served.
    [[nodiscard]] virtual std::int64_t waiting() const { return 0; }
    [[nodiscard]] virtual bool puts_out_for_ever(unsigned /*word*/) const { return false; }

    std::vector<Port> ports_;
    Tally tally_;

private:
    void add_port(const ElementSetup& setup, const Settings& settings, bool is_output, std::size_t number);
    void power_on();
    Word read_passive(Port& port, Cycles cycle);
    void find_earliest() {
        Nanoseconds first = Source::no_time;
        for (Port& port : ports_) {
            earliest_ = port.source.due() < first ? &port : earliest_;
            first = std::min(first, port.source.due());
        }
        next_request_ = first == Source::no_time ? never : cycle_at(first);
    }

    std::string_view type_;
    std::vector<Tap*> taps_;  // by word, from 1
    Port* earliest_ = nullptr;
    Cycles next_request_ = never;
    bool is_fresh_ = true;
};

}  // namespace s305
