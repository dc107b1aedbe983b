#include "console/deeds.hpp"

#include <fmt/core.h>

namespace s305::console {
namespace {

using Needs = Deed::Needs;

constexpr auto speed_steps = std::to_array<Speed>({{1.5e-6, "1 cycle a second"},
                                                   {1.5e-5, "10 cycles a second"},
                                                   {1.5e-4, "100 cycles a second"},
                                                   {1e-3, "1/1000 of real time"},
                                                   {1e-2, "1/100 of real time"},
                                                   {1e-1, "1/10 of real time"},
                                                   {1, "real time"},
                                                   {10, "10 × real time"},
                                                   {100, "100 × real time"},
                                                   {1000, "1000 × real time"},
                                                   {full_speed, "as fast as possible"}});

void start_anew(Stage& stage, bool starts) {
    stage.open(stage.desk.request(), {starts, stage.desk.run() == nullptr});
}

void run_or_stop(Stage& stage) {
    ConsoleRun* run = stage.desk.run();
    if (run == nullptr || !run->history().can_run()) {
        start_anew(stage, true);
    } else if (run->motion() == ConsoleRun::Motion::stopped) {
        run->start({.heeds_the_first = run->arrivals() == 0});
    } else {
        run->stop();
    }
}

void move(Stage& stage, const std::string& command) {
    stage.later([&stage, command] {
        if (ConsoleRun* run = stage.desk.run()) {
            run->stop();
            run->perform(command);
        }
    });
}

void change_speed(Stage& stage, bool is_faster) {
    double& speed = stage.desk.runner.speed;
    const auto* next = is_faster ? std::ranges::upper_bound(speed_steps, speed, {}, &Speed::factor)
                                 : std::ranges::lower_bound(speed_steps, speed, {}, &Speed::factor);
    speed = speed_steps
                .at(std::clamp<std::ptrdiff_t>(next - speed_steps.begin() - (is_faster ? 0 : 1), 0,
                                               std::ssize(speed_steps) - 1))
                .factor;
}

void save_snapshot(Stage& stage) {
    stage.files.ask_to_save("Save a snapshot", "machine.snapshot", [&stage](const std::string& path) {
        if (stage.desk.run() != nullptr && stage.run().perform("save " + path)) {
            stage.desk.messages.post(fmt::format("Saved as {}.", path), Messages::Weight::news);
        }
    });
}

void toggle_at_chosen_line(Stage& stage) {
    Debugger& debugger = stage.run().debugger();
    if (const auto place = stage.chosen_line ? stage.chosen_line
                                             : stage.run().shell().sources.place_of(debugger.scope().place)) {
        toggle_breakpoint(stage, *place);
    }
}

// clang-format off
constexpr auto all_deeds = std::to_array<Deed>({
    {"File", "Open…", "Ctrl+O", SDLK_o, Needs::nothing, [](Stage& stage) { stage.choose_file("Open a program, a snapshot, a recording or data"); }},
    {"File", "Load a deck…", "", SDLK_UNKNOWN, Needs::run, [](Stage& stage) { stage.choose_file("Load a deck of cards", FileKind::deck); }},
    {"File", "Load a tape…", "", SDLK_UNKNOWN, Needs::run, [](Stage& stage) { stage.choose_file("Load a tape", FileKind::tape); }},
    {"File", "Save a snapshot…", "Ctrl+S", SDLK_s, Needs::run, save_snapshot},
    {"File", "Quit", "Ctrl+Q", SDLK_q, Needs::nothing, [](Stage& stage) { stage.quit(); }},
    {"Machine", "Run or stop", "F5", SDLK_F5, Needs::program, run_or_stop},
    {"Machine", "Start anew", "Ctrl+R", SDLK_r, Needs::program, [](Stage& stage) { start_anew(stage, false); }},
    {"Machine", "Faster", "Ctrl+Up", SDLK_UP, Needs::nothing, [](Stage& stage) { change_speed(stage, true); }},
    {"Machine", "Slower", "Ctrl+Down", SDLK_DOWN, Needs::nothing, [](Stage& stage) { change_speed(stage, false); }},
    {"Machine", "End the typewriter's input", "Ctrl+D", SDLK_d, Needs::run, [](Stage& stage) { stage.run().perform("eof"); }},
    {"Debug", "One cycle", "F8", SDLK_F8, Needs::run, [](Stage& stage) { move(stage, "goto +1"); }},
    {"Debug", "Step", "F11", SDLK_F11, Needs::run, [](Stage& stage) { move(stage, "step"); }},
    {"Debug", "Next", "F10", SDLK_F10, Needs::run, [](Stage& stage) { move(stage, "next"); }},
    {"Debug", "Finish the routine", "Shift+F11", SDLK_F11, Needs::run, [](Stage& stage) { move(stage, "finish"); }},
    {"Debug", "One cycle back", "Ctrl+F8", SDLK_F8, Needs::run, [](Stage& stage) { move(stage, "goto -1"); }},
    {"Debug", "Step back", "Ctrl+F11", SDLK_F11, Needs::run, [](Stage& stage) { move(stage, "reverse-step"); }},
    {"Debug", "Next back", "Ctrl+F10", SDLK_F10, Needs::run, [](Stage& stage) { move(stage, "reverse-next"); }},
    {"Debug", "Back to the call", "Ctrl+Shift+F11", SDLK_F11, Needs::run, [](Stage& stage) { move(stage, "reverse-finish"); }},
    {"Debug", "Run back", "Ctrl+F5", SDLK_F5, Needs::run, [](Stage& stage) { move(stage, "reverse-continue"); }},
    {"Debug", "To the furthest moment", "Ctrl+E", SDLK_e, Needs::run, [](Stage& stage) { move(stage, "goto end"); }},
    {"Debug", "Breakpoint", "F9", SDLK_F9, Needs::run, toggle_at_chosen_line},
    {"View", "Room", "Ctrl+1", SDLK_1, Needs::nothing, [](Stage& stage) { stage.choose_layout("room"); }},
    {"View", "Operate", "Ctrl+2", SDLK_2, Needs::nothing, [](Stage& stage) { stage.choose_layout("operate"); }},
    {"View", "Debug", "Ctrl+3", SDLK_3, Needs::nothing, [](Stage& stage) { stage.choose_layout("debug"); }},
    {"View", "Experiment", "Ctrl+4", SDLK_4, Needs::nothing, [](Stage& stage) { stage.choose_layout("experiment"); }},
    {"View", "Laboratory", "Ctrl+5", SDLK_5, Needs::nothing, [](Stage& stage) { stage.choose_layout("laboratory"); }},
    {"View", "Reset this layout", "", SDLK_UNKNOWN, Needs::nothing, [](Stage& stage) { stage.layouts.reset(stage.layouts.name); }},
});
// clang-format on

}  // namespace

bool Deed::is_possible(Stage& stage) const {
    return needs == Needs::nothing || stage.desk.run() != nullptr ||
           (needs == Needs::program && stage.desk.openings() != 0);
}

bool Deed::is_asked_for(const Input& input) const {
    const std::string_view shown = keys;
    return key != SDLK_UNKNOWN && input.key == key && input.with_ctrl == shown.starts_with("Ctrl") &&
           input.with_shift == (shown.find("Shift") != std::string_view::npos);
}

std::span<const Deed> deeds() {
    return all_deeds;
}

const Deed& deed_titled(std::string_view title) {
    return all_deeds.at(std::ranges::find(all_deeds, title, &Deed::title) - all_deeds.begin());
}

std::span<const Speed> speeds() {
    return speed_steps;
}

std::string speed_text(double factor) {
    const auto* step = std::ranges::find(speed_steps, factor, &Speed::factor);
    return step == speed_steps.end() ? fmt::format("{:g} × real time", factor) : step->title;
}

}  // namespace s305::console
