#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "kernel/door.hpp"
#include "periphery/element.hpp"
#include "periphery/settings.hpp"

namespace s305 {

// All that an element is built from.
struct ElementSetup {
    Wiring& wiring;
    Door& door;
    Channel channel;
    const Settings& settings;

    // The door's name for the medium that a key names.
    [[nodiscard]] std::string medium(std::string_view key) const {
        return std::to_string(channel.value()) + "." + std::string{key};
    }
};

struct ElementType {
    std::string_view name;
    int standard_channel;  // -1 if the standard machine has none
    std::string_view meaning;
    std::span<const Key> keys;
    std::unique_ptr<Element> (*build)(const ElementSetup&);
};

// The one list of element types: machine files, the machine and the manual are made from it.
std::span<const ElementType> element_types();
const ElementType* find_element_type(std::string_view name);

// A channel of a built machine.
struct Slot {
    const ElementType* type = nullptr;  // null if it is empty
    std::unique_ptr<Element> element;
};
using Slots = std::array<Slot, channel_count>;

}  // namespace s305
