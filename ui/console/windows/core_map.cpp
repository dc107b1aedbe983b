#include "console/windows/window.hpp"

namespace s305::console {
namespace {

constexpr int map_side = 128;
static_assert(map_side * map_side == core_size);

// In the order of the uses. A later one lies on top.
constexpr auto use_colours =
    std::to_array<std::pair<const char*, ImU32>>({{"performed", colour::blue},
                                                  {"read", colour::green},
                                                  {"written", colour::red},
                                                  {"an element's cycle", colour::amber}});

class CoreMap final : public Window {
public:
    void draw(Stage& stage) override {
        ConsoleRun& run = stage.run();
        const ImRect whole = rest_of_window();
        // Whole pixels for each cell keep them even, where there is room.
        const ImVec2 room = ImMax(whole.GetSize() - ImVec2{px(150), 0}, {map_side, map_side});
        const float fit = std::min(room.x, room.y) / map_side;
        const float side = fit < 2 ? fit : ImFloor(fit);
        const ImVec2 dot{side, side};
        const ImRect area{whole.Min, whole.Min + dot * map_side};
        paint(run);
        Pen{}.list->AddImage(stage.screen.picture(Screen::Picture::core_map, pixels_, map_side), area.Min,
                             area.Max);
        const bool is_clicked = hot_area("map", area);
        if (ImGui::IsItemHovered()) {
            const ImVec2 place =
                ImClamp((ImGui::GetIO().MousePos - area.Min) / dot, {}, {map_side - 1, map_side - 1});
            cell_ = Address{static_cast<int>(place.y) * map_side + static_cast<int>(place.x)};
            show_tip(cell_text(run, cell_));
        }
        if (is_clicked) {
            stage.cell_wish = cell_;
            stage.show("core");
        }
        if (ImGui::BeginPopupContextItem("cell")) {
            offer_cell_deeds(stage, cell_);
            ImGui::EndPopup();
        }
        draw_legend(run, {area.Max.x + px(12), area.Min.y});
    }

private:
    static constexpr ImU32 in_use = rgb(0x384148);

    void paint(ConsoleRun& run) {
        const Heat& heat = run.instruments().heat;
        for (int number = 0; number < core_size; ++number) {
            const Address cell{number};
            ImU32 pixel = run.machine().cpu().core[cell] != Word{} ? in_use : rgb(0x111416);
            for (int use = 0; use < Heat::use_count; ++use) {
                if (const float warmth = heat.of(cell, static_cast<Heat::Use>(use)); warmth > 0) {
                    pixel = mixed(pixel, use_colours.at(use).second, 0.2F + 0.8F * warmth);
                }
            }
            pixels_[number] = pixel;
        }
    }

    static void draw_legend(ConsoleRun& run, ImVec2 corner) {
        const Pen pen;
        const WithFont small{font_of(Face::text, px(14))};
        const auto entry = [&](const char* title, ImU32 fill) {
            pen.box(corner.x, corner.y + px(3), px(10), px(10), fill);
            pen.text(corner.x + px(16), corner.y + px(8), title, colour::dim);
            corner.y += px(18);
        };
        for (const auto& [title, fill] : use_colours) {
            entry(title, fill);
        }
        entry("not zero", in_use);
        ImGui::SetCursorScreenPos(corner + ImVec2{0, px(6)});
        if (push_button("Clear the map")) {
            run.instruments().heat.forget();
        }
    }

    std::vector<ImU32> pixels_ = std::vector<ImU32>(core_size);
    Address cell_;
};

}  // namespace

std::unique_ptr<Window> make_core_map() {
    return std::make_unique<CoreMap>();
}

}  // namespace s305::console
