#pragma once

#include <span>
#include <string_view>

#include "periphery/settings.hpp"

namespace s305 {

// The keys of [[element.input]], [[element.output]] and [[plant]].
std::span<const Key> input_keys();
std::span<const Key> output_keys();
std::span<const Key> plant_keys();

// "source" or "sink".
std::string_view kind_key(const Settings& port);

// Throws a Failure for a key that means nothing for this kind of source or sink on this type of element.
void check_port(const Settings& port, std::string_view element_type);

// An option that sets this key replaces what a machine file said in another way: `rate` drops `period`.
bool displaces_others(std::string_view key);
void drop_displaced(Settings& port, std::string_view key, std::string_view element_type);

}  // namespace s305
