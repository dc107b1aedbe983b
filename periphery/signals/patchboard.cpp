#include "periphery/signals/patchboard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "isa/spelling.hpp"

namespace s305 {

Patchboard::Patchboard(const std::vector<Settings>& plants) {
    for (const Settings& settings : plants) {
        settings.insist(std::ranges::find(plants_, settings.text("name"), &Plant::name) == plants_.end(),
                        "name", "each plant needs a name of its own");
        plants_.emplace_back(settings);
    }
}

Plant& Patchboard::plant_of(const Settings& port) {
    port.insist(!plants_.empty(), "plant", "the machine has no [[plant]]");
    if (plants_.size() == 1 && !port.has("plant")) {
        return plants_.front();
    }
    port.insist(port.has("plant"), {}, "there are several plants; name one with 'plant'");
    const std::string name = port.text("plant");
    const auto plant = std::ranges::find(plants_, name, &Plant::name);
    std::vector<std::string_view> names(plants_.size());
    std::ranges::transform(plants_, names.begin(), &Plant::name);
    port.insist(plant != plants_.end(), "plant",
                fmt::format("unknown plant '{}'{}", name, suggestion(name, names)));
    return *plant;
}

PlantTerminal Patchboard::terminal_of(const Settings& port, std::string_view side) {
    Plant& plant = plant_of(port);
    const auto count = static_cast<std::int64_t>(side == "input" ? plant.inputs() : plant.outputs());
    const std::int64_t number = port.number(side);
    port.insist(number <= count, side, "the plant has only " + counted(count, side));
    return {plant, static_cast<std::size_t>(number - 1), Converter{port}};
}

void Patchboard::finish_building() {
    for (const auto& step : std::exchange(last_steps_, {})) {
        step();
    }
}

}  // namespace s305
