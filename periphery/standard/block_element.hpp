#pragma once

#include <cstdint>
#include <optional>

#include "periphery/element_types.hpp"
#include "periphery/standard/outlet.hpp"

namespace s305 {

// In the order of EA0 to EA5.
enum class BlockMode { text_in, text_out, bytes_in, bytes_out, packed_in, packed_out };

constexpr bool is_input(BlockMode mode) {
    return static_cast<int>(mode) % 2 == 0;
}
constexpr bool is_bytes(BlockMode mode) {
    return mode == BlockMode::bytes_in || mode == BlockMode::bytes_out;
}

struct Block {
    BlockMode mode = BlockMode::text_in;
    Address first;
    std::int64_t length = 0;  // in Teilworte, or in words for bytes

    void visit(StateVisitor& state);
};

// A standard element: it is supplied with a block, moves it a unit at a time, and reports. Its mechanism
// works in beats: a character, a frame, a line or a card. Output is done here; InputElement adds input.
class BlockElement : public Element {
public:
    void on_ea(unsigned number, Address operand) override;
    void on_ev(unsigned number, Address operand) override;
    [[nodiscard]] bool busy() const override { return step_ != Step::idle || reporting(); }

    // As EA with an operand of just the channel, EV0 and EV1 do, but with room for any length.
    void start(const Block& block);
    void abort();
    [[nodiscard]] std::int64_t moved() const { return moved_; }

    void run_out() override;
    void add_notices(Notices& notices) const override { outlet_.add_notices(notices); }
    void visit(StateVisitor& state) override;

protected:
    // At most one unit moves every 6 µs (Radermacher).
    static constexpr Cycles unit_gap{4};

    BlockElement(const ElementSetup& setup, Nanoseconds beat, Outlet outlet = {});

    // Output: takes the next unit of the block, and then its end. Each calls emit() for what is ready.
    virtual void put(std::uint8_t /*unit*/) {}
    virtual void end_output() {}
    // The medium gets the bytes when one more beat is over.
    void emit(std::string_view bytes);

    // Input: false if there is no medium to read. Else move_input() is called at the time that it sets.
    virtual bool begin_input() { return false; }
    virtual void move_input(Cycles /*cycle*/) {}
    virtual void abandon_input() {}

    [[nodiscard]] const Block& block() const { return block_; }
    [[nodiscard]] Nanoseconds beat() const { return beat_; }
    void spend_beats(std::int64_t count) { beats_ += count; }
    [[nodiscard]] Cycles end_of_beats() const;
    void count_unit();
    void add_status(unsigned bits) { status_ = Teilwort{status_.value() | bits}; }
    // Nothing more moves. The report follows when the beats are over.
    void close_block(Cycles cycle);

private:
    enum class Step { idle, moving, closing };

    void begin_block();
    void wake(Cycles cycle) override;
    void move_output(Cycles cycle);
    [[nodiscard]] std::optional<std::uint8_t> next_output() const;
    void finish_block(Cycles cycle);
    void deliver();

    Nanoseconds beat_;
    Outlet outlet_;
    Block block_;
    std::optional<Address> count_cell_;
    Step step_ = Step::idle;
    Cycles started_{};
    std::int64_t beats_ = 0;
    std::int64_t moved_ = 0;
    Teilwort status_;
};

}  // namespace s305
