#include <gtest/gtest.h>

#include "org/calls/rule.hpp"

namespace s305 {
namespace {

TEST(CallRules, EachCallHasOneOfItsKind) {
    for (const OrgCall& row : org_calls) {
        const CallRule& rule = rule_of(row);
        const bool joins_a_queue = rule.perform == &become<Activity::awaits_repeat>;
        EXPECT_EQ(joins_a_queue, row.kind == CallKind::transfer) << row.name;
        EXPECT_TRUE(!joins_a_queue || rule.check != nullptr) << row.name << " does not check its channel";
    }
}

}  // namespace
}  // namespace s305
