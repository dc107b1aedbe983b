#pragma once

#include <cstdint>
#include <vector>

#include "periphery/settings.hpp"
#include "periphery/signals/text_lines.hpp"

namespace s305 {

// The counts of each channel, from 0, in an ORTEC .Spe, an Amptek .mca, a .TKA or a CSV file.
// Throws a Failure.
std::vector<std::int64_t> read_spectrum(TextLines& lines, const Settings& settings);

}  // namespace s305
