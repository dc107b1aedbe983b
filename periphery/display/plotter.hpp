#pragma once

#include <span>
#include <vector>

#include "kernel/strokes.hpp"
#include "periphery/standard/block_element.hpp"

namespace s305 {

// The drum plotter of "Software für einen Digital-Plotter", or Bindewald's storage display in its place.
class Plotter final : public BlockElement {
public:
    static constexpr auto devices = std::to_array<std::string_view>({"drum", "sgs"});
    static constexpr auto keys = std::to_array<Key>({
        {"path", KeyKind::path, "the SVG file that it draws into"},
        {"device", KeyKind::choice, "the plotter, or the storage display as its preview", "drum", 0, 0,
         devices},
    });
    // Its size is documented. Where the beam begins is not.
    static constexpr PlotExtent sgs_screen{{-200, -200}, {3379, 2579}};

    explicit Plotter(const ElementSetup& setup);

    [[nodiscard]] bool is_sgs() const { return is_sgs_; }
    [[nodiscard]] PenPlace pen() const { return pen_; }
    [[nodiscard]] bool is_pen_down() const { return is_down_; }
    // What has been drawn, and is not yet on the medium.
    [[nodiscard]] std::span<const PenPlace> open_stroke() const { return stroke_; }

    void add_notices(Notices& notices) const override;
    void visit(StateVisitor& state) override;

private:
    void put(std::uint8_t unit) override;
    void end_output() override { hold(close_stroke()); }
    std::string move_pen(PenPlace to);
    [[nodiscard]] bool reaches(PenPlace place) const;
    std::string close_stroke();

    bool is_sgs_;
    PenPlace pen_;
    bool is_down_ = false;
    bool has_drawn_ = false;
    std::vector<PenPlace> stroke_;
    std::int64_t steps_in_stroke_ = 0;
    std::int64_t off_screen_ = 0;
};

}  // namespace s305
