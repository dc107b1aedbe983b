#include "machine/description.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <limits>

#include "isa/spelling.hpp"
#include "kernel/stop.hpp"

namespace s305 {
namespace {

constexpr auto timings = std::to_array<std::string_view>({"measured", "none"});

constexpr auto machine_table = std::to_array<Key>({
    {"start", KeyKind::moment, "the date and time of day at power-on, or \"now\"", "1970-06-29T08:00:00"},
    {"seed", KeyKind::number, "the seed of whatever is random; no standard element is", "1", 0,
     std::numeric_limits<std::int64_t>::max()},
});

constexpr auto org_table = std::to_array<Key>({
    {.name = "timing",
     .kind = KeyKind::choice,
     .meaning = "whether the ORG takes the times measured on the original, or 3 cycles for everything",
     .standard = "measured",
     .choices = timings},
});

constexpr std::string_view no_type = "none";
constexpr std::size_t most_stored_values = 1'000'000;

Failure wrong(std::string_view place, std::string_view cause) {
    return failure_at(StopReason::usage, place, cause);
}

// A key and its values, as `set` takes them.
struct Entry {
    std::string key;
    std::vector<std::string> values;

    bool operator==(const Entry&) const = default;
    void visit(StateVisitor& state) {
        state.field("key", key);
        state.list("values", values, most_stored_values);
    }
};

void add_entries(std::vector<Entry>& entries, std::string_view table, const Settings& settings) {
    for (const auto& [name, values] : settings.given()) {
        Entry& entry = entries.emplace_back(Entry{fmt::format("{}.{}", table, name), values});
        for (std::string& value : entry.values) {
            if (is_path(settings.find_key(name)->kind) && value != standard_stream) {
                std::error_code ignored;
                value = std::filesystem::absolute(value, ignored);
            }
        }
    }
}

}  // namespace

std::span<const Key> machine_keys() {
    return machine_table;
}

std::span<const Key> org_keys() {
    return org_table;
}

const Key& known_key(const Settings& settings, std::string_view name, std::string_view table,
                     std::string_view place, std::vector<std::string_view> other_names) {
    if (const Key* key = settings.find_key(name)) {
        return *key;
    }
    std::vector<std::string_view> names = std::move(other_names);
    for (const Key& key : settings.keys()) {
        names.push_back(key.name);
    }
    const std::string hint = suggestion(name, names);
    throw wrong(place,
                fmt::format("unknown key '{}' for {}{}", name, table,
                            hint.empty() ? fmt::format("; it has: {}", fmt::join(names, ", ")) : hint));
}

void set_checked(Settings& settings, const Key& key, std::vector<std::string> values,
                 std::string_view place) {
    if (values.size() != 1 && key.kind != KeyKind::paths) {
        throw wrong(place, fmt::format("'{}' takes one value", key.name));
    }
    for (const std::string& value : values) {
        if (const std::optional<std::string> problem = key.problem(value)) {
            throw wrong(place, *problem);
        }
    }
    settings.set(key, std::move(values));
}

MachineDescription MachineDescription::standard() {
    MachineDescription description;
    for (const ElementType& type : element_types()) {
        if (type.standard_channel >= 0) {
            description.set_type(Channel{type.standard_channel}, type.name, {});
        }
    }
    return description;
}

void MachineDescription::set_type(Channel channel, std::string_view type, std::string_view place) {
    const ElementType* found = find_element_type(type);
    if (found == nullptr && type != no_type) {
        std::vector<std::string_view> names;
        for (const ElementType& known : element_types()) {
            names.push_back(known.name);
        }
        names.push_back(no_type);
        const std::string hint = suggestion(type, names);
        throw wrong(
            place, fmt::format("unknown element type '{}'{}", type,
                               hint.empty() ? fmt::format("; there are: {}", fmt::join(names, ", ")) : hint));
    }
    if (ElementDescription& element = elements.at(channel.value()); element.type != found) {
        element = {found, found == nullptr ? Settings{} : Settings{found->keys}};
    }
}

void MachineDescription::set(std::string_view key, std::vector<std::string> values, std::string_view place) {
    const std::size_t dot = key.find('.');
    const std::string_view table = key.substr(0, dot);
    const std::string_view name = dot == std::string_view::npos ? std::string_view{} : key.substr(dot + 1);
    if (table == "machine" || table == "org") {
        Settings& settings = table == "org" ? org : machine;
        set_checked(settings, known_key(settings, name, fmt::format("[{}]", table), place), std::move(values),
                    place);
        return;
    }

    const std::optional<std::int64_t> channel = parse_number(table);
    if (!channel || *channel < 0 || *channel >= channel_count) {
        throw wrong(place,
                    fmt::format("unknown key '{}': a key begins with 'machine.', 'org.' or a channel from 0 "
                                "to 15, as in 4.path{}",
                                key, suggestion(table, std::to_array<std::string_view>({"machine", "org"}))));
    }
    ElementDescription& element = elements.at(*channel);
    if (name == "type" && values.size() == 1) {
        set_type(Channel{*channel}, values.front(), place);
    } else if (element.type == nullptr) {
        throw wrong(place, fmt::format("channel {0} is empty; {0}.type puts an element there", *channel));
    } else {
        const Key& known =
            known_key(element.settings, name, fmt::format("the {}", element.type->name), place, {"type"});
        set_checked(element.settings, known, std::move(values), place);
    }
}

void MachineDescription::set_medium(std::string_view type, std::vector<std::string> paths,
                                    std::string_view place) {
    auto* element = std::ranges::find(elements, find_element_type(type), &ElementDescription::type);
    if (element == elements.end()) {
        throw wrong(place, fmt::format("this machine has no {}", type));
    }
    set_checked(element->settings, *element->settings.find_key("path"), std::move(paths), place);
}

std::vector<std::string> MachineDescription::paths() const {
    std::vector<std::string> all;
    for (const ElementDescription& element : elements) {
        for (const auto& [name, values] : element.settings.given()) {
            if (is_path(element.settings.find_key(name)->kind)) {
                all.insert(all.end(), values.begin(), values.end());
            }
        }
    }
    return all;
}

void MachineDescription::change_paths(const std::function<std::string(const std::string&)>& change) {
    for (ElementDescription& element : elements) {
        for (auto [name, values] : element.settings.given()) {
            if (const Key& key = *element.settings.find_key(name); is_path(key.kind)) {
                std::ranges::transform(values, values.begin(), change);
                element.settings.set(key, std::move(values));
            }
        }
    }
}

void MachineDescription::visit(StateVisitor& state) {
    std::vector<Entry> entries;
    add_entries(entries, "machine", machine);
    add_entries(entries, "org", org);
    for (int channel = 0; channel < channel_count; ++channel) {
        if (const ElementDescription& element = elements.at(channel); element.type != nullptr) {
            entries.push_back({fmt::format("{}.type", channel), {std::string{element.type->name}}});
            add_entries(entries, std::to_string(channel), element.settings);
        }
    }
    const std::vector<Entry> before = entries;
    state.list("keys", entries, most_stored_values);
    if (entries == before) {
        return;
    }
    *this = {};
    for (Entry& entry : entries) {
        try {
            set(entry.key, std::move(entry.values), entry.key);
        } catch (const Failure&) {
            state.require(false, fmt::format("the key {} is right", entry.key));
        }
    }
}

}  // namespace s305
