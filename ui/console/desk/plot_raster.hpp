#pragma once

#include <span>
#include <vector>

#include "console/desk/sheet.hpp"
#include "kernel/strokes.hpp"

namespace s305::console {

// A plotter's strokes as ink on pixels. Each is drawn once, for as long as the view stays the same.
class PlotRaster {
public:
    struct View {
        int width = 0;
        int height = 0;
        float scale = 1;  // pixels for a step
        float left = 0;   // the pixel of the place 0, 0
        float top = 0;

        bool operator==(const View&) const = default;
        [[nodiscard]] float x_of(PenPlace place) const { return left + scale * static_cast<float>(place.x); }
        [[nodiscard]] float y_of(PenPlace place) const { return top - scale * static_cast<float>(place.y); }
    };

    const PlotExtent& measure(Sheet& sheet);
    // True if the ink has changed.
    bool draw(Sheet& sheet, const View& view);
    // From 0 to 255, row by row.
    [[nodiscard]] std::span<const std::uint8_t> ink() const { return ink_; }

private:
    void draw_line(PenPlace from, PenPlace to);
    void stamp(float x, float y);

    PlotExtent extent_;
    std::int64_t measured_ = 0;
    View view_;
    std::vector<std::uint8_t> ink_;
    std::int64_t drawn_ = 0;
};

}  // namespace s305::console
