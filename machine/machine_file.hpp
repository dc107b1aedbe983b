#pragma once

#include <string>

#include "machine/description.hpp"

namespace s305 {

// Applies a TOML machine file. Throws a Failure that names the line of what is wrong.
void apply_machine_file(MachineDescription& description, const std::string& path);

}  // namespace s305
