#pragma once

#include <array>

#include "periphery/process/process_element.hpp"

namespace s305 {

// What a KUS and a P3 have in common: words ask for a cycle of core, and are served in their order through
// two buffer halves that take turns (Schmitt, section 5). A P3 is the case without mask and address mix.
class BufferedElement : public ProcessElement {
public:
    static constexpr unsigned half_2_bit = 16;  // of the status

    [[nodiscard]] bool is_input() const { return is_input_; }
    [[nodiscard]] virtual bool takes_supplies() const { return true; }

    // For the ORG. Halves count from 0 here.
    virtual void supply(unsigned half, Address first, Address length) = 0;
    void withdraw(unsigned half);
    [[nodiscard]] bool has_run_out(unsigned half) const { return halves_.at(half).length == Address{}; }
    [[nodiscard]] unsigned last_to_run_out() const { return last_out_; }
    [[nodiscard]] Teilwort status_of(unsigned half) const { return halves_.at(half).status; }

    // For another element as one of its devices. False if that word is taken.
    bool attach_device(unsigned word, const Word& presented);
    void request_from_device(unsigned word, Cycles cycle);

    void fire(Cycles cycle) final;
    [[nodiscard]] std::optional<Calm> calm() const final;
    void fire_calmly(Cycles end) final;
    [[nodiscard]] bool has_work() const override;
    [[nodiscard]] std::string why_it_stands() const override;
    void visit(StateVisitor& state) override;

protected:
    static constexpr unsigned most_words = 14;
    using Pattern = Bits<most_words>;  // word 1 is its leftmost bit
    static constexpr std::uint32_t bit_of(unsigned word) { return 1U << (most_words - word); }

    struct Half {
        Address address;
        Address length;
        bool enabled = true;
        Teilwort status;  // with which it last ran out
    };
    // What the cable of one word brings along.
    struct Device {
        Address address;
        std::int64_t ring = 1;
        std::int64_t turn = 0;
        Port* input = nullptr;
        const Word* presented = nullptr;  // by another element

        [[nodiscard]] Address cell() const { return address + turn; }
        void go_round() { turn = turn + 1 == ring ? 0 : turn + 1; }
    };

    BufferedElement(const ElementSetup& setup, Words words, Cycles gap);

    [[nodiscard]] bool is_ready(unsigned half) const {
        return halves_[half].enabled && halves_[half].length != Address{};
    }
    [[nodiscard]] bool is_ready() const { return is_ready(active_); }
    // Whether that word will be moved again and again for as long as there is room.
    [[nodiscard]] bool is_fed(unsigned word) const;
    [[nodiscard]] bool puts_out_for_ever(unsigned word) const override;
    [[nodiscard]] std::int64_t waiting() const override;

    // After a program has changed a register.
    void settle();
    void choose_analog(unsigned channel);
    void request_by_program(Pattern words, bool hold_cpu);
    void signal(Cycles cycle, unsigned status);

    // For an element that writes several words for one request: it puts them into `record_`, the last first.
    virtual void make_record(unsigned /*word*/, Cycles /*cycle*/) {}
    virtual void on_jump(unsigned /*word*/, Cycles /*cycle*/) {}
    virtual void on_run_out() {}
    Word input_of(unsigned word, Cycles cycle) {
        const Device& device = devices_[word];
        return device.input != nullptr ? read(*device.input, cycle)
                                       : (device.presented != nullptr ? *device.presented : Word{});
    }

    std::array<Half, 2> halves_;
    std::array<Device, most_words + 1> devices_;
    Pattern mask_{Pattern::mask};
    Pattern jump_;
    Address mix_{Address::mask};
    bool counts_length_ = true;
    bool counts_address_ = true;
    bool with_bap_ = false;
    bool with_map_ = false;
    bool with_start_signal_ = false;
    bool records_changes_ = false;
    std::vector<Word> record_;

private:
    void offer(std::uint32_t bit, bool is_connected);
    bool note_change(bool changed, Cycles cycle);
    [[nodiscard]] bool has_fallen_still() const;
    void choose_stream();
    bool pass_straight_through(Cycles cycle);
    std::int64_t claim_for_stream(Cycles end);
    void stream_until(Cycles end);
    Cycles work(Cycles cycle);
    void count_in(Half& half) const {
        half.address = half.address + (counts_address_ ? 1 : 0);
        half.length = half.length - (counts_length_ ? 1 : 0);
    }
    // The mix register takes each bit of the address from the half's counter (1) or from outside (0).
    [[nodiscard]] Address mixed_address(const Device& device) const {
        return Address{(halves_[active_].address.value() & mix_.value()) |
                       (device.cell().value() & ~mix_.value())};
    }
    [[nodiscard]] std::uint32_t servable() const {
        return is_ready() ? requests_ | recording_ : (requests_ | recording_) & jump_.value();
    }
    void serve(Cycles cycle);
    bool move(unsigned word, Address cell, Cycles cycle);
    Address next_cell(unsigned word, Cycles cycle);
    void end_half(Cycles cycle);
    void take_turns(Cycles cycle);
    [[nodiscard]] Cycles next_wake(Cycles earliest) const;

    bool is_input_;
    unsigned words_;
    Cycles gap_;
    Port* stream_ = nullptr;
    unsigned active_ = 0;
    unsigned last_out_ = 0;
    unsigned analog_ = 0;
    std::uint32_t requests_ = 0;
    std::uint32_t recording_ = 0;  // the word whose record is being written
    std::uint32_t held_for_ = 0;
    Teilwort errors_;  // for the next report
    bool start_signal_ = false;
    Cycles free_at_{};
    std::int64_t still_samples_ = 0;
    Cycles still_since_{};
};

}  // namespace s305
