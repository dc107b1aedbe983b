#pragma once

#include <functional>
#include <string>
#include <vector>

#include "machine/run.hpp"
#include "machine/testing/expectations.hpp"

namespace s305 {

// Reads the options of `run` that an `; args` comment gives. Throws a Failure.
using ArgumentParser = std::function<RunRequest(const std::vector<std::string>&)>;

// Runs one program against its expectations, and returns a line for each difference. A signal is thrown.
std::vector<std::string> test_program(const std::string& path, const Expectations& expectations,
                                      const ArgumentParser& parse_arguments);

}  // namespace s305
