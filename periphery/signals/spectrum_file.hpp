#pragma once

#include <cstdint>
#include <vector>

#include "periphery/settings.hpp"
#include "periphery/signals/text_lines.hpp"

namespace s305 {

inline constexpr std::size_t most_channels = 1 << 20;

struct Spectrum {
    std::vector<std::int64_t> counts;  // of each channel, from 0
    bool may_be_a_list = false;        // of events: it is a table with nothing that says otherwise
};

// Reads an ORTEC .Spe, an Amptek .mca, a .TKA or a CSV file. Throws a Failure.
Spectrum read_spectrum(TextLines& lines, const Settings& settings);

}  // namespace s305
