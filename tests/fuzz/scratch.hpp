#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// The one folder in which targets keep files, and the checkout, from which they take programs and seeds.
namespace s305::fuzz {

const std::filesystem::path& scratch_folder();
// The file of the scratch folder that has the last part of this path as its name.
std::string in_scratch(std::string_view path);
// Returns the file's path.
std::string write_scratch(std::string_view name, std::string_view bytes);

std::string in_checkout(std::string_view path);
// Sorted.
std::vector<std::string> checkout_files(std::string_view folder, std::string_view ending);
std::string bytes_of_file(const std::string& path);
// The contents of those files under `programs` and `tests`, unless they are long.
std::vector<std::string> samples(std::string_view ending);
// The parts of a file in tests/fuzz/seeds, which lines of four dashes divide.
std::vector<std::string> written_seeds(const std::string& name);

}  // namespace s305::fuzz
