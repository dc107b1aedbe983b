#include "console/bars.hpp"

#include <fmt/core.h>

#include "console/deeds.hpp"
#include "console/screen/landmarks.hpp"
#include "console/screen/widgets.hpp"
#include "console/windows/window.hpp"
#include "isa/spelling.hpp"
#include "machine/debug/situation.hpp"

namespace s305::console {
namespace {

using Motion = ConsoleRun::Motion;

void add_outputs_to_menu(Stage& stage) {
    if (!ImGui::BeginMenu("Save the output of", stage.desk.papers() != nullptr)) {
        return;
    }
    for (Papers::Medium& medium : stage.desk.papers()->media()) {
        ImGui::PushID(&medium);
        if (ImGui::MenuItem((medium.title() + "…").c_str(), medium.sheet.is_unsaved ? "unsaved" : "", false,
                            medium.sheet.whole_size() != 0)) {
            stage.save(medium);
        }
        ImGui::PopID();
    }
    ImGui::EndMenu();
}

void draw_menu(Stage& stage, const char* menu) {
    const bool is_open = ImGui::BeginMenu(menu);
    if (!is_open) {
        landmarks::mark(fmt::format("menu {}", menu));
        return;
    }
    for (const Deed& deed : deeds()) {
        if (deed.menu != menu) {
            continue;
        }
        if (deed.key == SDLK_q) {
            add_outputs_to_menu(stage);
        }
        if (ImGui::MenuItem(deed.title, deed.keys, false, deed.is_possible(stage))) {
            deed.perform(stage);
        }
    }
    for (const WindowKind& kind :
         menu == std::string_view{"Windows"} ? window_kinds() : std::span<const WindowKind>{}) {
        if (ImGui::MenuItem(kind.title, "", stage.layouts.current().holder_of(kind.name) != nullptr)) {
            stage.show(std::string{kind.name});
        }
        landmarks::mark(fmt::format("show {}", kind.name));
    }
    ImGui::EndMenu();
}

enum class Sign { run, stop, step, next, anew };

// On a square of 16, pointing right.
void draw_sign(Pen pen, Sign sign, bool is_backwards, ImU32 fill) {
    const auto arrow = [&](float from, float to, float half) {
        if (is_backwards) {
            pen.shape({{16 - from, 8 + half}, {16 - to, 8}, {16 - from, 8 - half}}, fill);
        } else {
            pen.shape({{from, 8 - half}, {to, 8}, {from, 8 + half}}, fill);
        }
    };
    const auto bar = [&](float x) { pen.box(is_backwards ? 14 - x : x, 3, 2, 10, fill); };
    if (sign == Sign::run) {
        arrow(3, 14, 6);
    } else if (sign == Sign::stop) {
        pen.box(3, 3, 10, 10, fill);
    } else if (sign == Sign::step) {
        arrow(3, 10, 5);
        bar(11);
    } else if (sign == Sign::next) {
        arrow(0, 6, 5);
        arrow(6, 12, 5);
        bar(13);
    } else {
        pen.list->PathArcTo(pen.at(8, 8.5F), 5 * pen.unit, -1.9F, 3.2F);
        pen.list->PathStroke(fill, 0, 1.8F * pen.unit);
        pen.shape({{8, 0}, {8, 7}, {3, 3.5F}}, fill);
    }
}

void sign_button(Stage& stage, const char* title, Sign sign, bool is_backwards = false,
                 ImU32 fill = colour::text) {
    const Deed& deed = deed_titled(title);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImRect area{corner, corner + ImVec2{px(30), ImGui::GetFrameHeight()}};
    const bool is_possible = deed.is_possible(stage);
    if (hot_area(title, area) && is_possible) {
        deed.perform(stage);
    }
    explain(fmt::format("{}   {}", title, deed.keys));
    Pen{}.list->AddRectFilled(area.Min, area.Max, ImGui::IsItemHovered() && is_possible ? colour::hovered : 0,
                              px(3));
    draw_sign({area, {16, 16}, px(16) / 16}, sign, is_backwards, is_possible ? fill : colour::hovered);
    ImGui::SameLine(0, 0);
}

void draw_controls(Stage& stage) {
    const bool is_going = stage.desk.run() != nullptr && stage.run().motion() != Motion::stopped;
    ImGui::SameLine(0, px(16));
    sign_button(stage, "Start anew", Sign::anew);
    sign_button(stage, "Run back", Sign::run, true);
    sign_button(stage, "Next back", Sign::next, true);
    sign_button(stage, "Step back", Sign::step, true);
    sign_button(stage, "Run or stop", is_going ? Sign::stop : Sign::run, false,
                is_going ? colour::red : colour::green);
    sign_button(stage, "Step", Sign::step);
    sign_button(stage, "Next", Sign::next);
    ImGui::SameLine(0, px(10));
    ImGui::SetNextItemWidth(px(168));
    ImGui::PushStyleColor(ImGuiCol_FrameBg, colour::pane);
    const bool is_open = ImGui::BeginCombo("##speed", speed_text(stage.desk.runner.speed).c_str(),
                                           ImGuiComboFlags_HeightLarge);
    ImGui::PopStyleColor();
    landmarks::note("speed", speed_text(stage.desk.runner.speed));
    if (is_open) {
        for (const auto& [factor, title] : speeds()) {
            if (ImGui::Selectable(title, factor == stage.desk.runner.speed)) {
                stage.desk.runner.speed = factor;
            }
        }
        ImGui::EndCombo();
    }
}

void draw_layout_buttons(Stage& stage, float right) {
    landmarks::note("layout", stage.layouts.name);
    const ImRect gap{ImGui::GetItemRectMax().x + px(16), ImGui::GetItemRectMin().y, right - px(366),
                     ImGui::GetItemRectMax().y};
    // The menu View has them too.
    if (gap.GetWidth() < 0) {
        return;
    }
    ImFont* strong = font_of(Face::strong, px(16));
    if (const std::string name = stage.desk.title(); size_of(name, strong).x < gap.GetWidth()) {
        Pen{}.text(gap.GetCenter().x, gap.GetCenter().y, name, colour::text, strong, 0.5F);
    }
    ImGui::SameLine(0, gap.GetWidth() + px(16));
    for (const char* title : {"Room", "Operate", "Debug", "Experiment", "Laboratory"}) {
        ImGui::PushID("layout");
        if (choice_button(title, upper_case(title) == upper_case(stage.layouts.name))) {
            deed_titled(title).perform(stage);
        }
        ImGui::PopID();
        ImGui::SameLine(0, px(2));
    }
}

std::pair<std::string, ImU32> state_of(ConsoleRun& run) {
    if (run.motion() == Motion::awaiting_line) {
        return {"waits for a line", colour::blue};
    }
    if (run.is_running()) {
        return {"running", colour::green};
    }
    if (const std::optional<Stop>& stop = run.machine().stop()) {
        return {stop->reason == StopReason::deadlock ? "deadlock" : "ended", colour::dim};
    }
    return {"stopped", colour::amber};
}

std::string clock_text(Cycles cycle) {
    const auto minutes = std::chrono::floor<std::chrono::minutes>(cycle);
    return (minutes.count() == 0
                ? ""
                : fmt::format("{} h {:02} min ", minutes.count() / 60, minutes.count() % 60)) +
           time_text(cycle - minutes);
}

// Returns its left end.
float draw_state(Stage& stage, const ImRect& line) {
    if (stage.desk.run() == nullptr) {
        return line.Max.x;
    }
    const Pen pen;
    const History& history = stage.run().history();
    const auto [state, light] = state_of(stage.run());
    const std::string time = clock_text(history.cycle()) +
                             (history.is_in_past() ? " of " + clock_text(history.frontier().cycle) : "");
    const float y = line.GetCenter().y;
    const float time_left = line.Max.x - px(10) - std::max(size_of(time, code_font()).x, px(100));
    pen.text(line.Max.x - px(10), y, time, history.is_in_past() ? colour::amber : colour::text, code_font(),
             1);
    pen.text(time_left - px(14), y, state, colour::dim, nullptr, 1);
    const float lamp = time_left - px(25) - size_of(state).x;
    pen.disc(lamp, y, px(4), light);
    landmarks::note("state", state);
    landmarks::note("cycle", std::to_string(history.cycle().count()));
    return lamp - px(12);
}

// Returns its top.
float draw_foot(Stage& stage, const ImRect& whole) {
    constexpr float most_lines = 6;
    Messages& messages = stage.desk.messages;
    const bool is_plain = messages.weight == Messages::Weight::news || messages.notice.empty();
    ImFont* font = is_plain ? ImGui::GetFont() : font_of(Face::code, px(16));
    const std::string shown = messages.notice.substr(0, is_plain ? messages.notice.find('\n') : 2000);
    const float width = whole.GetWidth() - px(340);
    const float height =
        std::clamp(font->CalcTextSizeA(font->FontSize, FLT_MAX, is_plain ? 0 : width, shown.c_str()).y,
                   font->FontSize, most_lines * font->FontSize);
    const float margin = (px(26) - font->FontSize) / 2;
    const ImRect foot{{whole.Min.x, whole.Max.y - height - 2 * margin}, whole.Max};
    const ImU32 light =
        is_plain ? colour::text : (messages.weight == Messages::Weight::error ? colour::red : colour::amber);
    const Pen pen;
    pen.box(foot, is_plain ? colour::frame : mixed(colour::frame, light, 0.16F));
    const float right = draw_state(stage, {{foot.Min.x, foot.Max.y - px(26)}, foot.Max});
    const ImVec4 clip{foot.Min.x, foot.Min.y, right, foot.Max.y - margin};
    pen.list->AddText(font, font->FontSize, ImFloor(foot.Min + ImVec2{px(10), margin}),
                      mixed(light, colour::text, 0.5F), shown.c_str(), nullptr, is_plain ? 0 : width, &clip);
    if (hot_area("notice bar", {foot.Min, {right, foot.Max.y}})) {
        messages.notice.clear();
    }
    explain(messages.notice.empty() ? "" : "A click puts this away. The Commands window keeps all messages.");
    landmarks::note("notice", messages.notice);
    return foot.Min.y;
}

}  // namespace

ImRect draw_bars(Stage& stage, const ImRect& whole) {
    float top = 0;
    if (ImGui::BeginMenuBar()) {
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(12), px(7)});
        for (const char* menu : {"File", "Machine", "Debug", "View", "Windows"}) {
            draw_menu(stage, menu);
        }
        ImGui::PopStyleVar();
        draw_controls(stage);
        draw_layout_buttons(stage, whole.Max.x);
        top = ImGui::GetCurrentWindow()->MenuBarRect().Max.y + px(5);
        ImGui::EndMenuBar();
    }
    return {{whole.Min.x, top}, {whole.Max.x, draw_foot(stage, whole)}};
}

}  // namespace s305::console
