#include "org/calls/rule.hpp"

#include <algorithm>

namespace s305 {

const CallRule& rule_of(const OrgCall& row) {
    for (const auto family : {program_calls, process_calls, standard_calls, line_calls, disk_calls}) {
        const std::span<const CallRule> rules = family();
        if (const auto rule = std::ranges::find(rules, row.number, &CallRule::number); rule != rules.end()) {
            return *rule;
        }
    }
    throw std::logic_error{fmt::format("the call {} has no rule in org/calls", row.name)};
}

}  // namespace s305
