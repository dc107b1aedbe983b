#include "scratch.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>

#include "target.hpp"

namespace s305::fuzz {
namespace {

namespace fs = std::filesystem;

struct TemporaryFolder {
    TemporaryFolder() {
        std::string name = fs::canonical(fs::temp_directory_path()) / "s305-fuzz-XXXXXX";
        expect(mkdtemp(name.data()) != nullptr, "a scratch folder can be made");
        path = name;
    }
    ~TemporaryFolder() {
        std::error_code ignored;
        fs::remove_all(path, ignored);
    }

    fs::path path;
};

}  // namespace

const fs::path& scratch_folder() {
    static const TemporaryFolder folder;
    return folder.path;
}

std::string in_scratch(std::string_view path) {
    return scratch_folder() / fs::path{path}.filename();
}

std::string write_scratch(std::string_view name, std::string_view bytes) {
    std::string path = in_scratch(name);
    // Some file systems go to the disk when a file is emptied and written again.
    fs::remove(path);
    expect((std::ofstream{path, std::ios::binary} << bytes).flush().good(), "the scratch folder has room");
    return path;
}

std::string in_checkout(std::string_view path) {
    return fs::path{S305_CHECKOUT} / path;
}

std::vector<std::string> checkout_files(std::string_view folder, std::string_view ending) {
    std::vector<std::string> paths;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{in_checkout(folder)}) {
        if (entry.is_regular_file() && entry.path().string().ends_with(ending)) {
            paths.push_back(entry.path());
        }
    }
    std::ranges::sort(paths);
    return paths;
}

std::string bytes_of_file(const std::string& path) {
    std::ifstream file{path, std::ios::binary};
    expect(file.good(), path + " can be read");
    return {std::istreambuf_iterator<char>{file}, {}};
}

std::vector<std::string> samples(std::string_view ending) {
    constexpr std::size_t longest = 4000;
    std::vector<std::string> contents;
    for (const char* folder : {"programs", "tests"}) {
        for (const std::string& path : checkout_files(folder, ending)) {
            if (fs::file_size(path) <= longest) {
                contents.push_back(bytes_of_file(path));
            }
        }
    }
    return contents;
}

std::vector<std::string> written_seeds(const std::string& name) {
    std::istringstream file{bytes_of_file(in_checkout("tests/fuzz/seeds/" + name))};
    std::vector<std::string> parts(1);
    for (std::string line; std::getline(file, line);) {
        if (line == "----") {
            parts.emplace_back();
        } else {
            parts.back() += line + '\n';
        }
    }
    return parts;
}

}  // namespace s305::fuzz
