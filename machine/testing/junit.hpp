#pragma once

#include <string>
#include <vector>

#include "machine/testing/test_suite.hpp"

namespace s305 {

// The results as JUnit XML, which CI servers read.
std::string as_junit(const std::vector<TestResult>& results);

}  // namespace s305
