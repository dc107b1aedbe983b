#pragma once

#include <deque>

#include "periphery/pdp8/partner.hpp"
#include "periphery/process/process_element.hpp"

namespace s305 {

// The 305's interface of "Hardware-Rechnerkopplung Siemens 305 - PDP 8", and the PDP-8s at its cables.
class Coupling final : public ProcessElement {
public:
    static constexpr auto keys = std::to_array<Key>({
        {"cell", KeyKind::number, "the cell for a partner's number", "16372", 0, core_size - 1},
        {"timeout", KeyKind::time, "how long it waits for a partner's handshake", "10ms", 6000},
    });
    static constexpr auto station_keys = std::to_array<Key>({
        {"start", KeyKind::number, "the cell at which it starts", "0o200", 0, 07777},
        {"tape", KeyKind::path, "its program, as a tape for DEC's Binary Loader"},
        {"switches", KeyKind::number, "its switch register", "0", 0, 07777},
        {"path", KeyKind::path, "the file that its teletype types into", standard_stream},
        {"keyboard", KeyKind::path, "a file of lines to type there"},
        {"distance", KeyKind::number, "the cable's length in metres", "500", 0, 2000},
        {"parity_every", KeyKind::number, "a fault: each Teilwort with a multiple of this number is spoilt",
         "", 1, StateVisitor::largest_count},
        {"cut", KeyKind::time, "a fault: the cable breaks at this time"},
    });
    static constexpr Ports ports = Ports::inputs;

    explicit Coupling(const ElementSetup& setup);

    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned number, Address operand) override;
    bool on_epr() override;
    [[nodiscard]] bool busy() const override { return stage_ >= Stage::admitted || reporting(); }
    [[nodiscard]] bool has_work() const override;
    [[nodiscard]] bool ticks() const override;
    [[nodiscard]] bool has_endless_source() const override;
    [[nodiscard]] std::string why_it_stands() const override;
    void run_out() override;
    void visit(StateVisitor& state) override;

private:
    enum class Stage { free, reserved, admitted, selecting, moving, closing };

    struct Link {
        Partner partner;
        Cycles gap;  // from one Teilwort to the next
        std::int64_t parity_every;
        Cycles cut_at;
        std::int64_t carried = 0;
    };

    void wake(Cycles cycle) override;
    void run_partners(Cycles cycle);
    [[nodiscard]] Cycles next_wake(Cycles cycle) const;
    // From 1; 0 for none.
    [[nodiscard]] unsigned first_request(Cycles cycle) const;
    void admit(Cycles cycle);
    void select(Cycles cycle);
    void move(Cycles cycle);
    void carry(Link& link, Cycles cycle);
    void end_block(unsigned errors, Cycles cycle);
    void close(Cycles cycle);
    // Null if there is no such partner, or its cable is broken.
    Link* chosen_link(Cycles cycle);

    Address number_cell_;
    Cycles timeout_;
    std::deque<Link> links_;

    Stage stage_ = Stage::reserved;
    bool is_input_ = true;
    Address first_;
    Address length_;
    Address moved_;
    Word chosen_;
    Teilwort locked_out_;
    Teilwort errors_;
    Cycles step_at_{};
    Cycles deadline_{};
};

}  // namespace s305
