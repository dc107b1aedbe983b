#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace s305 {

enum class KeyKind { number, choice, moment, path, paths };

// A key of a machine file.
struct Key {
    std::string_view name;
    KeyKind kind;
    std::string_view meaning;
    std::string_view standard;  // the value if it is left out; empty for none
    std::int64_t least = 0;
    std::int64_t most = 0;
    std::span<const std::string_view> choices;

    // What is wrong with a value, if anything.
    [[nodiscard]] std::optional<std::string> problem(std::string_view value) const;
};

std::optional<std::int64_t> parse_number(std::string_view text);
// Such as 1970-06-29T08:00:00; the time of day may be left out.
std::optional<std::chrono::local_seconds> parse_moment(std::string_view text);

// The values of one table's keys, as text that has been checked. Only a key of `paths` has several.
class Settings {
public:
    using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

    Settings() = default;
    explicit Settings(std::span<const Key> keys) : keys_{keys} {}

    [[nodiscard]] std::span<const Key> keys() const { return keys_; }
    [[nodiscard]] const Key* find_key(std::string_view name) const;
    [[nodiscard]] const Values& given() const { return given_; }
    void set(const Key& key, std::vector<std::string> values) {
        given_[std::string{key.name}] = std::move(values);
    }

    // Each gives the standard value if none was set.
    [[nodiscard]] std::string text(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
    [[nodiscard]] std::int64_t number(std::string_view name) const {
        return parse_number(text(name)).value();
    }

private:
    std::span<const Key> keys_;
    Values given_;
};

}  // namespace s305
