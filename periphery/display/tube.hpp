#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "isa/word.hpp"

namespace s305 {

// Each from 0 to 1; the place counts from the lower left.
struct Dot {
    float x = 0;
    float y = 0;
    float brightness = 1;
    float width = 0;  // of one that is blurred on purpose
};

// A screen on which a beam writes dots, as a person or a camera sees it.
struct Tube {
    Channel channel;
    std::string title;
    std::function<std::vector<Dot>()> dots;
};

// A PNG file's bytes.
std::string photograph_of(std::span<const Dot> dots, int width = 1080, int height = 864);
// The same of three bytes a pixel, row by row.
std::string png_of(std::span<const std::uint8_t> pixels, int width, int height);

}  // namespace s305
