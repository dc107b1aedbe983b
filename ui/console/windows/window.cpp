#include "console/windows/window.hpp"

#include <fmt/core.h>

#include "machine/debug/value_text.hpp"

namespace s305::console {
namespace {

constexpr auto kinds_of_windows = std::to_array<WindowKind>({
    {"shelf", "Shelf", make_shelf, false, false},
    {"panel", "Panel", make_panel, true, false},
    {"typewriter", "Typewriter", make_typewriter, true, false},
    {"printer", "Printer", make_printer, true, false},
    {"cards", "Cards", make_cards},
    {"tape", "Tape", make_tape},
    {"source", "Source", make_source, false},
    {"core", "Core", make_core_table},
    {"map", "Core map", make_core_map},
    {"registers", "Registers", make_registers},
    {"programs", "Programs", make_programs},
    {"elements", "Elements", make_elements},
    {"timeline", "Timeline", make_timeline_window},
    {"scope", "Scope", make_scope},
    {"spectrum", "Spectrum", make_spectrum},
    {"bus", "Bus monitor", make_bus_monitor},
    {"commands", "Commands", make_commands, false},
    {"plotter", "Plotter", make_plotter_window},
    {"displays", "Displays", make_displays},
    {"laboratory-panels", "Laboratory panels", make_laboratory_panels},
});
static_assert(std::ranges::equal(kinds_of_windows, window_names, {}, &WindowKind::name));

}  // namespace

std::span<const WindowKind> window_kinds() {
    return kinds_of_windows;
}

const WindowKind& window_kind(std::string_view name) {
    return kinds_of_windows.at(std::ranges::find(window_names, name) - window_names.begin());
}

std::string cell_text(ConsoleRun& run, Address cell) {
    const auto as = [&](Format format) {
        return value_text({.cell = cell}, format, run.machine(), run.map()).text;
    };
    const std::string place = run.map().short_place(cell);
    return fmt::format("{}{}{}\n{}   {}   {}\n{}", run.map().title_of(cell), place.empty() ? "" : ", ", place,
                       as(Format::decimal), as(Format::octal), as(Format::characters),
                       as(Format::instruction));
}

void offer_cell_deeds(Stage& stage, Address cell) {
    ConsoleRun& run = stage.run();
    const WithFont usual{ImGui::GetIO().FontDefault};
    landmarks::note("cell menu", run.map().title_of(cell));
    put_text(run.map().title_of(cell), colour::dim);
    for (const auto& [title, command] : {std::pair{"Stop when it is written", "watch"},
                                         {"Stop when it is read", "rwatch"},
                                         {"Stop when it is performed", "break"}}) {
        if (ImGui::MenuItem(title)) {
            run.perform(fmt::format("{} {}", command, cell.value()));
            stage.desk.messages.post(fmt::format("{} is set. The Programs window lists it.",
                                                 run.debugger().breakpoints.all().rbegin()->second.noun()),
                                     Messages::Weight::news);
        }
    }
    if (ImGui::MenuItem("Who wrote it last?")) {
        run.perform(fmt::format("last-write {}", cell.value()));
        Sheet& log = stage.desk.messages.log;
        stage.desk.messages.post(log.line(std::max<std::int64_t>(log.line_count() - 2, 0)).text,
                                 Messages::Weight::news);
    }
    if (ImGui::MenuItem("Show it in core")) {
        stage.cell_wish = cell;
        stage.show("core");
    }
    if (ImGui::MenuItem("Show its source", "", false, run.map()[cell].word != nullptr)) {
        stage.show_source(cell);
    }
}

}  // namespace s305::console
