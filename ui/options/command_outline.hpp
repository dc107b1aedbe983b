#pragma once

#include <string>
#include <vector>

namespace s305 {

struct OptionOutline {
    std::vector<std::string> names;  // with their dashes, the short one first
    std::string value;               // as in FILE; empty for a flag
    std::string help;
    bool repeats = false;

    bool operator==(const OptionOutline&) const = default;
};

struct ArgumentOutline {
    std::string name;
    std::string help;
    bool is_required = false;
    bool repeats = false;
};

struct CommandOutline {
    std::string name;
    std::string path;  // as in "s305 disk list"
    std::string help;
    std::vector<ArgumentOutline> arguments;
    std::vector<OptionOutline> options;
    std::vector<std::pair<std::string, std::string>> subcommands;  // name and help
};

// All that `parse_command` accepts: s305 itself, and each command before those within it.
std::vector<CommandOutline> outline_of_commands();

}  // namespace s305
