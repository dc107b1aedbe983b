#pragma once

#include <string>

#include "machine/machine.hpp"

namespace s305 {

// The JSON of `--report`. `machine` is null if the run failed before it started; all fields are there even
// then.
std::string as_report(const Stop& stop, const Machine* machine);

// The last line of a run, with the time that it took on the 305.
std::string summary_of(const Stop& stop, const Machine& machine);

// False for a file that is missing, empty or no regular one.
bool holds_other_than_a_report(const std::string& path);

}  // namespace s305
