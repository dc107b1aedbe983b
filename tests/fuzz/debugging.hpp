#pragma once

#include "trial.hpp"

namespace s305::fuzz {

// Gives each line to a debugger of that machine, as a person at its prompt does. May throw a Failure.
void debug(const Specimen& specimen, std::string_view commands);

}  // namespace s305::fuzz
