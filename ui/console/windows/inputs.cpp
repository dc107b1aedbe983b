#include "console/windows/inputs.hpp"

#include <fmt/core.h>

#include <bit>

#include "console/screen/landmarks.hpp"
#include "console/screen/widgets.hpp"

namespace s305::console {
namespace {

// A converter's; else one that has room for what its source gives.
std::pair<int, int> range_of(const Trace& input) {
    const std::string source = input.settings->text("source");
    if (source == "wave" || source == "plant") {
        const int half = 1 << (input.settings->number("bits") - 1);
        return {-half, half - 1};
    }
    const auto own = static_cast<unsigned>(std::abs(Word{input.settings->number("value")}.signed_value()));
    return {0, static_cast<int>(
                   std::clamp(std::bit_ceil(2 * own + 1), source == "constant" ? 16U : 4096U, 1U << 23)) -
                   1};
}

std::optional<Word> draw_bit_switches(Word word) {
    const ImRect area = rest_of_window();
    const float pitch = std::min(ImFloor(area.GetWidth() / 25.5F), px(17));
    const Pen pen;
    std::optional<Word> changed;
    for (int bit = 1; bit <= 24; ++bit) {
        const std::uint32_t mask = 1U << (24 - bit);
        const int digit = (bit - 1) / 3;
        const ImVec2 corner =
            area.Min +
            ImVec2{pitch * static_cast<float>(bit - 1) + ImFloor(pitch / 5) * static_cast<float>(digit), 0};
        const ImRect place{corner, corner + ImVec2{pitch - 2, px(20)}};
        changed = hot_area(fmt::format("bit {}", bit), place) ? Word{word.value() ^ mask} : changed;
        explain(fmt::format("bit {}, worth {}", bit, Word{mask}.signed_value()));
        const bool is_up = (word.value() & mask) != 0;
        pen.box(place, colour::well);
        pen.box(corner.x + 1, corner.y + (is_up ? 1 : px(10)), pitch - 4, px(10) - 1,
                is_up ? colour::amber : rgb(0x56626B));
    }
    return changed;
}

}  // namespace

void draw_input(ConsoleRun& run, const Trace& input) {
    const Probe& probe = *input.probe;
    const auto force = [&](std::optional<Word> word) {
        run.make({.kind = word ? Change::Kind::force_input : Change::Kind::free_input,
                  .value = word.value_or(Word{}).value(),
                  .channel = probe.channel,
                  .number = probe.number});
    };
    const std::string name = fmt::format("{}.{}", probe.channel.value(), probe.number);
    ImGui::PushID(&input);
    ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 1);
    if (bool is_held = probe.forced().has_value(); ImGui::Checkbox("##held", &is_held)) {
        force(is_held ? std::optional{probe.value()} : std::nullopt);
    }
    ImGui::PopStyleVar();
    landmarks::mark("hold " + name);
    explain("Holds this input at a value of yours, in place of its source's");
    ImGui::SameLine();
    put_label(input.title, probe.forced() ? colour::amber : colour::text);
    ImGui::SameLine(std::max(ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x + px(8), px(190)));
    ImGui::SetNextItemWidth(-1);
    const auto [least, most] = range_of(input);
    if (int value = probe.value().signed_value(); ImGui::SliderInt("##value", &value, least, most)) {
        force(Word{value});
    }
    landmarks::mark("slider " + name);
    explain("Drag it, or type a number after Ctrl and a click");
    if (const auto changed = probe.forced() ? draw_bit_switches(probe.value()) : std::nullopt) {
        force(changed);
    }
    ImGui::PopID();
}

void turn_knob(ConsoleRun& run, const Element& element, const std::string& name, std::int64_t value) {
    if (const std::optional<Knob> knob = element.knob(name); knob && knob->value != value) {
        run.make(
            {.kind = Change::Kind::turn_knob, .value = value, .line = name, .channel = element.channel()});
    }
}

void draw_knob(ConsoleRun& run, const Element& element, const std::string& name, const std::string& format) {
    const auto [now, least, most] = element.knob(name).value_or(Knob{});
    if (auto value = static_cast<int>(now); ImGui::SliderInt(
            ("##" + name).c_str(), &value, static_cast<int>(least), static_cast<int>(most), format.c_str())) {
        turn_knob(run, element, name, value);
    }
    landmarks::mark("knob " + name);
}

void draw_alarm_keys(ConsoleRun& run, const Slot& slot) {
    const bool is_p1k = slot.type->name == "p1k";
    if (!is_p1k && slot.type->name != "alarm") {
        return;
    }
    const WithFont small{font_of(Face::text, px(13))};
    put_label("raise");
    const float right = ImGui::GetWindowPos().x + ImGui::GetWindowContentRegionMax().x;
    for (unsigned index = 0; index < AlarmLines::count; ++index) {
        const unsigned number = index + (is_p1k ? 1 : 0);
        if (ImGui::GetItemRectMax().x + px(24) < right) {
            ImGui::SameLine(0, px(index == 0 ? 6 : 1));
        }
        ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
        if (ImGui::Button(std::to_string(number).c_str(), {px(19), 0})) {
            run.make(
                {.kind = is_p1k ? Change::Kind::raise_p1k : Change::Kind::raise_alarm, .number = number});
        }
        ImGui::PopStyleVar();
        landmarks::mark(fmt::format("raise {} {}", slot.type->name, number));
    }
}

}  // namespace s305::console
