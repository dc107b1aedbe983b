#pragma once

#include "console/desk/console_run.hpp"

// The switches, sliders and keys with which a person stands in for the process.
namespace s305::console {

void draw_input(ConsoleRun& run, const Trace& input);
// Nothing unless the element has alarm inputs.
void draw_alarm_keys(ConsoleRun& run, const Slot& slot);

// Does nothing if the element has no such knob, or it stands there already.
void turn_knob(ConsoleRun& run, const Element& element, const std::string& name, std::int64_t value);
// As a slider. The format has a %d.
void draw_knob(ConsoleRun& run, const Element& element, const std::string& name, const std::string& format);

}  // namespace s305::console
