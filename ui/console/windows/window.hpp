#pragma once

#include <memory>
#include <span>

#include "console/screen/landmarks.hpp"
#include "console/screen/widgets.hpp"
#include "console/stage.hpp"

namespace s305::console {

class Window {
public:
    virtual ~Window() = default;
    virtual void draw(Stage& stage) = 0;
};

struct WindowKind {
    std::string_view name;
    const char* title;
    std::unique_ptr<Window> (*make)();
    bool needs_a_run = true;  // and is made anew for each
    bool has_margin = true;   // else it paints all of its area
};

std::span<const WindowKind> window_kinds();
const WindowKind& window_kind(std::string_view name);

std::unique_ptr<Window> make_shelf();
std::unique_ptr<Window> make_panel();
std::unique_ptr<Window> make_typewriter();
std::unique_ptr<Window> make_printer();
std::unique_ptr<Window> make_cards();
std::unique_ptr<Window> make_tape();
std::unique_ptr<Window> make_source();
std::unique_ptr<Window> make_core_table();
std::unique_ptr<Window> make_core_map();
std::unique_ptr<Window> make_registers();
std::unique_ptr<Window> make_programs();
std::unique_ptr<Window> make_elements();
std::unique_ptr<Window> make_timeline_window();
std::unique_ptr<Window> make_scope();
std::unique_ptr<Window> make_spectrum();
std::unique_ptr<Window> make_bus_monitor();
std::unique_ptr<Window> make_commands();
std::unique_ptr<Window> make_plotter_window();
std::unique_ptr<Window> make_displays();
std::unique_ptr<Window> make_laboratory_panels();

// What several of them show of a cell: its name, its word in all forms, and its source.
std::string cell_text(ConsoleRun& run, Address cell);
// The items of a menu about a cell.
void offer_cell_deeds(Stage& stage, Address cell);

}  // namespace s305::console
