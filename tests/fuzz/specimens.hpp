#pragma once

#include "trial.hpp"

// The project's own programs, with their machines.
namespace s305::fuzz {

// Those of tests/machine, and the shipped ones that have a machine file.
const std::vector<std::string>& specimen_paths();
// It is assembled when it is first asked for.
const Specimen& specimen(const std::string& path);
// Puts the media that the programs of tests/machine read into the scratch folder.
void provide_media();

}  // namespace s305::fuzz
