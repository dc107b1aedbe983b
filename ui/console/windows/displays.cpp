#include <fmt/core.h>

#include "console/windows/inputs.hpp"
#include "console/windows/window.hpp"
#include "periphery/display/phosphor.hpp"
#include "periphery/display/text_display.hpp"

namespace s305::console {
namespace {

constexpr ImU32 dark_glass = rgb(0x07130B);
constexpr ImU32 green_light = rgb(0x7DFF9F);
constexpr float screen_aspect = 1.25F;

class DisplayWindow final : public Window {
public:
    void draw(Stage& stage) override {
        const std::vector<Seen> screens = screens_of(stage.run().machine());
        if (screens.empty()) {
            put_placeholder("This machine has no display.");
            return;
        }
        draw_choices(screens);
        const std::span<const Seen> shown = alone_ ? std::span{screens}.subspan(*alone_, 1) : screens;
        const ImRect area = rest_of_window();
        const std::size_t columns = best_columns(area.GetSize(), shown.size());
        const ImVec2 pitch = pitch_for(area.GetSize(), shown.size(), columns);
        for (std::size_t index = 0; index < shown.size(); ++index) {
            const std::size_t row = index / columns;
            const ImVec2 corner =
                area.Min + pitch * ImVec2{static_cast<float>(index % columns), static_cast<float>(row)};
            ImGui::PushID(static_cast<int>(index));
            draw_screen(stage, shown[index],
                        {ImFloor(corner), ImFloor(corner + pitch - ImVec2{px(6), px(6)})});
            ImGui::PopID();
        }
    }

private:
    // It is one or the other.
    struct Seen {
        std::string title;
        const Tube* tube = nullptr;
        const TextDisplay* text = nullptr;
    };

    static std::vector<Seen> screens_of(const Machine& machine) {
        std::vector<Seen> screens;
        for (const Tube& tube : machine.board().tubes) {
            screens.push_back({tube.title, &tube});
        }
        for (const Slot& slot : machine.slots()) {
            if (const auto* text = dynamic_cast<const TextDisplay*>(slot.element.get())) {
                screens.push_back({fmt::format("{} 8150", text->channel().value()), nullptr, text});
            }
        }
        return screens;
    }

    void draw_choices(const std::vector<Seen>& screens) {
        if (screens.size() == 1) {
            return;
        }
        alone_ = choice_button("all", !alone_) ? std::nullopt : alone_;
        for (std::size_t index = 0; index < screens.size(); ++index) {
            ImGui::SameLine();
            alone_ = choice_button(screens[index].title.c_str(), alone_ == index) ? index : alone_;
        }
    }

    static ImVec2 pitch_for(ImVec2 size, std::size_t count, std::size_t columns) {
        const std::size_t rows = (count + columns - 1) / columns;
        return size / ImVec2{static_cast<float>(columns), static_cast<float>(rows)};
    }

    static std::size_t best_columns(ImVec2 size, std::size_t count) {
        const auto width_with = [&](std::size_t columns) {
            const ImVec2 pitch = pitch_for(size, count, columns);
            return std::min(pitch.x, pitch.y * screen_aspect);
        };
        std::size_t best = 1;
        for (std::size_t columns = 2; columns <= count; ++columns) {
            best = width_with(columns) > width_with(best) ? columns : best;
        }
        return best;
    }

    static void draw_screen(Stage& stage, const Seen& seen, ImRect area) {
        const Element* element =
            seen.tube == nullptr ? seen.text
                                 : stage.run().machine().slots().at(seen.tube->channel.value()).element.get();
        const bool has_panel = element->knob("range").has_value();
        area.Max.y -= has_panel ? px(28) : 0;
        if (area.GetWidth() < px(30) || area.GetHeight() < px(30)) {
            return;
        }
        const Pen fitted{area, {screen_aspect, 1}};
        ImRect glass = fitted.area(0, 0, screen_aspect, 1);
        Pen{}.box(glass, dark_glass);
        fitted.list->AddRect(glass.Min, glass.Max, rgb(0x28503A));
        ImGui::PushClipRect(glass.Min, glass.Max, true);
        const ImVec2 below{glass.Min.x, glass.Max.y + px(4)};
        glass.Expand(-std::min(px(12), glass.GetHeight() / 20));
        seen.tube != nullptr ? draw_dots(*seen.tube, glass) : draw_text(stage, *seen.text, glass);
        ImGui::PopClipRect();
        if (element->knob("x")) {
            roll_ball(stage.run(), *element, glass);
        }
        if (has_panel) {
            ImGui::SetCursorScreenPos(below);
            draw_knobs(stage.run(), *element);
        }
    }

    static void draw_dots(const Tube& tube, const ImRect& glass) {
        const Pen pen;
        const float sharp =
            std::max(ImFloor(glass.GetWidth() / 260), 1.0F) + (glass.GetWidth() < 520 ? 1.0F : 0.0F);
        const std::vector<Dot> dots = tube.dots();
        for (const Dot& dot : dots) {
            const float size = std::max(sharp, ImFloor(dot.width * glass.GetHeight()));
            const ImVec2 corner =
                ImFloor(glass.Min + glass.GetSize() * ImVec2{dot.x, 1 - dot.y} - ImVec2{size, size} / 2);
            pen.box({corner, corner + ImVec2{size, size}},
                    faded(green_light, std::min(dot.brightness, 1.0F)));
        }
        landmarks::note("dots of " + tube.title, std::to_string(dots.size()));
    }

    static void draw_text(Stage& stage, const TextDisplay& display, const ImRect& glass) {
        const Pen pen;
        const float pitch = glass.GetHeight() / TextDisplay::rows;
        ImFont* font = font_of(Face::code, pitch);
        for (float size = pitch; size > 6 && size_of("0", font).x * TextDisplay::columns > glass.GetWidth();
             --size) {
            font = font_of(Face::code, size);
        }
        const float width = size_of("0", font).x;
        const float left = std::max(glass.GetCenter().x - width * TextDisplay::columns / 2, glass.Min.x);
        const auto middle_of = [&](int row) {
            return glass.Min.y + pitch * (static_cast<float>(row) + 0.5F);
        };
        std::string all;
        for (int row = 0; row < TextDisplay::rows; ++row) {
            pen.text(left, middle_of(row), display.row(row), green_light, font);
            all += display.row(row) + '\n';
        }
        landmarks::note(fmt::format("screen {}", display.channel().value()), all);
        if (display.is_manned()) {
            const float x = left + width * static_cast<float>(display.cursor_column());
            const float y = middle_of(display.cursor_row());
            pen.text(x, y, stage.typed, colour::text, font);
            pen.box(x + size_of(stage.typed, font).x, y + font->FontSize / 2 - px(2), width, px(2),
                    colour::text);
        }
    }

    static void roll_ball(ConsoleRun& run, const Element& display, const ImRect& glass) {
        hot_area("ball", glass);
        if (!ImGui::IsItemActive()) {
            return;
        }
        const ImVec2 part = ImClamp((ImGui::GetIO().MousePos - glass.Min) / glass.GetSize(), {0, 0}, {1, 1});
        turn_knob(run, display, "x", std::lround(part.x * (Phosphor::side - 1)));
        turn_knob(run, display, "y", std::lround((1 - part.y) * (Phosphor::side - 1)));
    }

    static void draw_knobs(ConsoleRun& run, const Element& display) {
        const WithFont small{font_of(Face::text, px(13))};
        for (const std::string name : {"range", "quarter"}) {
            ImGui::SetNextItemWidth(px(84));
            draw_knob(run, display, name, name + " %d");
            ImGui::SameLine();
        }
        for (const auto& [name, title] : {std::pair{"marks", "16th"}, {"logarithmic", "log"}}) {
            const bool is_on = display.knob(name).value_or(Knob{}).value != 0;
            if (choice_button(title, is_on)) {
                turn_knob(run, display, name, is_on ? 0 : 1);
            }
            ImGui::SameLine();
        }
        put_label(display.knob("x") ? "drag the ball" : "");
    }

    std::optional<std::size_t> alone_;
};

}  // namespace

std::unique_ptr<Window> make_displays() {
    return std::make_unique<DisplayWindow>();
}

}  // namespace s305::console
