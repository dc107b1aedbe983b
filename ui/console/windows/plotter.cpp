#include "periphery/display/plotter.hpp"

#include <fmt/core.h>

#include "console/desk/plot_raster.hpp"
#include "console/windows/window.hpp"

namespace s305::console {
namespace {

class PlotterWindow final : public Window {
public:
    void draw(Stage& stage) override {
        std::vector<Papers::Medium*> media;
        for (Papers::Medium& medium : stage.desk.papers()->media()) {
            if (is_plot(medium.name)) {
                media.push_back(&medium);
            }
        }
        if (media.empty()) {
            put_placeholder("This machine has no plotter. --plot FILE adds one.");
            return;
        }
        draw_buttons(stage, media);
        Papers::Medium& medium = *media.at(chosen_);
        const auto& plotter =
            dynamic_cast<const Plotter&>(*stage.run().machine().slots().at(medium.channel.value()).element);
        ImGui::SameLine(0, px(12));
        const std::string remark =
            fmt::format("pen {} at {:.1f}, {:.1f} mm{}", plotter.is_pen_down() ? "down" : "up",
                        static_cast<double>(plotter.pen().x) / 10, static_cast<double>(plotter.pen().y) / 10,
                        medium.has_file ? "; also in a file" : "");
        put_label(remark);
        landmarks::note("pen", remark);
        if (const ImRect area = rest_of_window(); area.GetWidth() > 8 && area.GetHeight() > 8) {
            draw_sheet(stage, medium.sheet, plotter, area);
        }
    }

private:
    void draw_buttons(Stage& stage, const std::vector<Papers::Medium*>& media) {
        if (push_button("Save…", "As SVG, at true size", media.at(chosen_)->sheet.whole_size() != 0)) {
            stage.save(*media.at(chosen_));
        }
        landmarks::mark("save plotter");
        ImGui::SameLine();
        if (push_button("Fit", "The wheel enlarges, and dragging moves the paper", own_view_.has_value())) {
            own_view_.reset();
        }
        for (std::size_t index = 0; index < media.size() && media.size() > 1; ++index) {
            ImGui::SameLine();
            if (choice_button(fmt::format("channel {}", media[index]->channel.value()).c_str(),
                              index == chosen_)) {
                chosen_ = index;
                raster_ = {};
            }
        }
    }

    // It grows in leaps, so that the picture does not creep with the pen.
    static PlotRaster::View fitted(PlotExtent extent, const Plotter& plotter, ImVec2 size) {
        constexpr std::int64_t leap = 250;
        const auto beyond = [](std::int64_t place) { return (place / leap + 1) * leap; };
        extent.include(plotter.pen());
        extent.include({1400, 900});
        const auto [least, most] = plotter.is_sgs()
                                       ? Plotter::sgs_screen
                                       : PlotExtent{{-beyond(-extent.least.x), -beyond(-extent.least.y)},
                                                    {beyond(extent.most.x), beyond(extent.most.y)}};
        const float scale = std::min(size.x / static_cast<float>(most.x - least.x),
                                     size.y / static_cast<float>(most.y - least.y));
        return {.scale = scale,
                .left = (size.x - scale * static_cast<float>(least.x + most.x)) / 2,
                .top = (size.y + scale * static_cast<float>(least.y + most.y)) / 2};
    }

    void heed_pointer(PlotRaster::View view, const ImRect& area) {
        hot_area("plot", area);
        const float turns = wheel_over_item();
        const ImVec2 drag = ImGui::IsItemActive() ? ImGui::GetIO().MouseDelta : ImVec2{};
        if (turns != 0 || drag.x != 0 || drag.y != 0) {
            const ImVec2 pointer = ImGui::GetIO().MousePos - area.Min;
            const float factor = std::min(std::pow(1.25F, turns), 6 / view.scale);
            own_view_ = {.scale = view.scale * factor,
                         .left = pointer.x + (view.left - pointer.x) * factor + drag.x,
                         .top = pointer.y + (view.top - pointer.y) * factor + drag.y};
        }
    }

    void draw_sheet(Stage& stage, Sheet& sheet, const Plotter& plotter, const ImRect& area) {
        PlotRaster::View view = own_view_.value_or(fitted(raster_.measure(sheet), plotter, area.GetSize()));
        view.width = static_cast<int>(area.GetWidth());
        view.height = static_cast<int>(area.GetHeight());
        const ImU32 ink = plotter.is_sgs() ? rgb(0x7DFF9F) : colour::ink;
        if (raster_.draw(sheet, view)) {
            std::array<ImU32, 256> shades{};
            for (std::size_t level = 0; level < shades.size(); ++level) {
                shades[level] = mixed(plotter.is_sgs() ? rgb(0x07130B) : colour::paper, ink,
                                      static_cast<float>(level) / 255);
            }
            std::vector<ImU32> pixels(raster_.ink().size());
            std::ranges::transform(raster_.ink(), pixels.begin(),
                                   [&](std::uint8_t level) { return shades[level]; });
            texture_ = stage.screen.picture(Screen::Picture::plot, pixels, view.width);
        }
        const Pen pen;
        const ImVec2 corner = ImFloor(area.Min);
        const auto at = [&](PenPlace place) { return corner + ImVec2{view.x_of(place), view.y_of(place)}; };
        ImGui::PushClipRect(area.Min, area.Max, true);
        pen.list->AddImage(texture_, corner, corner + ImFloor(area.GetSize()));
        const std::span<const PenPlace> stroke = plotter.open_stroke();
        for (std::size_t index = 1; index < stroke.size(); ++index) {
            pen.line(at(stroke[index - 1]), at(stroke[index]), ink, 3 * view.scale);
        }
        if (!plotter.is_sgs()) {
            const ImVec2 place = at(plotter.pen());
            pen.box(place.x, area.Min.y, 1, area.GetHeight(), faded(colour::dim, 0.35F));
            pen.list->AddCircle(place, px(6), colour::red_ink, 0, px(1));
            pen.disc(place.x, place.y, px(3), faded(colour::red_ink, plotter.is_pen_down() ? 1 : 0));
        }
        ImGui::PopClipRect();
        landmarks::note("strokes", std::to_string(sheet.line_count() - 1));
        heed_pointer(view, area);
    }

    std::size_t chosen_ = 0;
    PlotRaster raster_;
    std::optional<PlotRaster::View> own_view_;
    ImTextureID texture_ = nullptr;
};

}  // namespace

std::unique_ptr<Window> make_plotter_window() {
    return std::make_unique<PlotterWindow>();
}

}  // namespace s305::console
