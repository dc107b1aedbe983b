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
    StuckBits stuck;
    Word value;  // what the input presents

    [[nodiscard]] Word spoilt(Word good) const { return stuck.spoil(good); }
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
    void power_on() override;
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
        while (next_request_ <= cycle) {
            Port& port = *earliest_;
            const Nanoseconds time = port.source.due();
            const Word before = port.value;
            if (port.source.is_plain()) [[likely]] {
                take_plain_request(port);
                on_request(port, before, time);
                continue;
            }
            if (request_with_care(port)) {
                on_request(port, before, time);
            }
            if (port.source.stalled()) {
                return;
            }
        }
    }
    // The same for an element that only reads its ports' values.
    void take_requests(Cycles cycle) {
        take_requests(cycle, [](const Port& /*port*/, Word /*before*/, Nanoseconds /*time*/) {});
    }
    Word take_plain_request(Port& port) {
        port.value = port.spoilt(port.source.plain_request());
        find_earliest();
        return port.value;
    }
    // As the source's own two, for many requests in a row.
    void take_plain_requests(Port& port, Cycles end, auto&& take) {
        Word value = port.value;
        port.source.make_plain_requests(end, [&, stuck = port.stuck](Word good, Cycles cycle, Cycles next) {
            return take(value = stuck.spoil(good), cycle, next);
        });
        port.value = value;
        find_earliest();
    }
    void take_steady_requests(Port& port, std::int64_t count, auto&& take) {
        Word value = port.value;
        port.source.make_steady_requests(
            count, [&, stuck = port.stuck](Word good) { take(value = stuck.spoil(good)); });
        port.value = value;
        find_earliest();
    }
    // Null unless just one port makes requests.
    [[nodiscard]] Port* lone_timed_port() const { return has_one_timed_port_ ? earliest_ : nullptr; }
    [[nodiscard]] Cycles next_request() const { return next_request_; }
    void follow_start_signal(bool on, Cycles cycle);

    Word read(Port& port, Cycles cycle) {
        return port.source.is_passive() ? read_passive(port, cycle) : port.value;
    }
    void put_out(unsigned word, unsigned analog_channel, Word value, Cycles cycle);

    void count_out_of_range(std::string_view cause, std::int64_t number) {
        if (tally_.out_of_range++ == 0) {
            note_first_out_of_range(cause, number);
        }
    }
    static constexpr std::string_view protected_cell = "protected cell";

    // Requests that have been made and not yet served.
    [[nodiscard]] virtual std::int64_t waiting() const { return 0; }
    [[nodiscard]] virtual bool puts_out_for_ever(unsigned /*word*/) const { return false; }

    std::vector<Port> ports_;
    Tally tally_;

private:
    void add_port(const ElementSetup& setup, const Settings& settings, bool is_output, std::size_t number);
    Word read_passive(Port& port, Cycles cycle);
    bool request_with_care(Port& port);
    void find_earliest() {
        if (has_one_timed_port_) {
            next_request_ = earliest_->source.due_cycle();
        } else {
            choose_earliest();
        }
    }
    void choose_earliest();
    void note_first_out_of_range(std::string_view cause, std::int64_t number);

    std::string_view type_;
    std::vector<Tap*> taps_;  // by word, from 1
    std::string first_out_of_range_;
    Port* earliest_ = nullptr;
    Cycles next_request_ = never;
    bool has_one_timed_port_ = false;
};

}  // namespace s305
