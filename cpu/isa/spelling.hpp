#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace s305 {

// Changes ASCII letters only.
std::string upper_case(std::string_view text);

// The known name that `name` is most likely a slip for, if any is near enough. Case does not count.
std::optional<std::string_view> nearest_name(std::string_view name, std::span<const std::string_view> known);

}  // namespace s305
