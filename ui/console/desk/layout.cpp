#include "console/desk/layout.hpp"

#include <algorithm>

namespace s305::console {
namespace {

Tile tabs(float weight, std::vector<std::string> windows) {
    std::string front = windows.front();
    return {.weight = weight, .windows = std::move(windows), .front = std::move(front)};
}
Tile row(float weight, std::vector<Tile> parts) {
    return {weight, true, std::move(parts)};
}
Tile column(float weight, std::vector<Tile> parts) {
    return {weight, false, std::move(parts)};
}

Tile ready_layout(std::string_view name) {
    if (name == "operate") {
        return row(
            1, {column(53, {tabs(52, {"panel"}), tabs(48, {"programs", "cards", "tape", "map", "shelf"})}),
                column(47, {tabs(45, {"typewriter"}), tabs(55, {"printer"})})});
    }
    if (name == "debug") {
        return row(1, {column(60, {tabs(64, {"source", "panel"}), tabs(36, {"timeline", "commands"})}),
                       column(40, {tabs(27, {"registers", "programs"}), tabs(37, {"core", "map", "elements"}),
                                   tabs(36, {"typewriter", "printer"})})});
    }
    if (name == "experiment") {
        return row(1,
                   {column(56, {tabs(60, {"scope", "spectrum", "bus"}), tabs(40, {"timeline", "commands"})}),
                    column(44, {tabs(50, {"elements", "map", "panel", "programs"}),
                                tabs(50, {"printer", "typewriter"})})});
    }
    if (name == "laboratory") {
        return row(1, {tabs(60, {"plotter", "displays", "laboratory-panels", "spectrum", "scope"}),
                       column(40, {tabs(38, {"programs", "elements", "timeline", "commands"}),
                                   tabs(62, {"printer", "typewriter"})})});
    }
    return tabs(1, {"shelf"});
}

std::pair<Tile*, float> largest_in(Tile& tile) {
    std::pair<Tile*, float> largest{&tile, tile.parts.empty() ? 1.0F : 0.0F};
    float sum = 0;
    for (const Tile& part : tile.parts) {
        sum += part.weight;
    }
    for (Tile& part : tile.parts) {
        const auto [found, share] = largest_in(part);
        largest = share * part.weight / sum > largest.second ? std::pair{found, share * part.weight / sum}
                                                             : largest;
    }
    return largest;
}

void take_out(Tile& tile, const std::string& window) {
    std::erase(tile.windows, window);
    tile.front = tile.front == window && !tile.windows.empty() ? tile.windows.front() : tile.front;
    for (Tile& part : tile.parts) {
        take_out(part, window);
    }
    std::erase_if(tile.parts, [](const Tile& part) { return part.parts.empty() && part.windows.empty(); });
    if (tile.parts.size() == 1) {
        Tile only = std::move(tile.parts.front());
        only.weight = tile.weight;
        tile = std::move(only);
    }
}

}  // namespace

Tile* Tile::holder_of(std::string_view window) {
    Tile* found = std::ranges::find(windows, window) == windows.end() ? nullptr : this;
    for (Tile& part : parts) {
        found = found != nullptr ? found : part.holder_of(window);
    }
    return found;
}

void Tile::show(const std::string& window) {
    Tile* holder = holder_of(window);
    if (holder == nullptr) {
        holder = largest_in(*this).first;
        holder->windows.push_back(window);
    }
    holder->front = window;
}

void Tile::close(const std::string& window) {
    if (!parts.empty() || windows.size() > 1) {
        take_out(*this, window);
    }
}

void Tile::move(const std::string& window, const std::string& neighbour) {
    if (holder_of(window) != holder_of(neighbour) && holder_of(neighbour) != nullptr) {
        take_out(*this, window);
        holder_of(neighbour)->windows.push_back(window);
    }
    show(window);
}

void Tile::split_off(const std::string& window, bool to_the_side) {
    if (Tile* holder = holder_of(window); holder != nullptr && holder->windows.size() > 1) {
        take_out(*holder, window);
        Tile rest = *holder;
        *holder = {std::exchange(rest.weight, 1), to_the_side};
        holder->parts = {rest, tabs(1, {window})};
    }
}

Layouts::Layouts() {
    for (const std::string_view each : layout_names) {
        reset(std::string{each});
    }
}

void Layouts::reset(const std::string& layout) {
    tiles_[layout] = ready_layout(layout);
}

}  // namespace s305::console
