#include "specimens.hpp"

#include "machine/prepare.hpp"
#include "machine/testing/expectations.hpp"
#include "scratch.hpp"
#include "target.hpp"

namespace s305::fuzz {
namespace {

std::vector<std::string> find_specimens() {
    std::vector<std::string> paths = checkout_files("tests/machine", ".prosa");
    for (const std::string& path : checkout_files("programs", ".prosa")) {
        const bool is_a_variant = path.find("/faults/") != std::string::npos;
        if (!is_a_variant && exists(std::filesystem::path{path}.replace_extension(".toml"))) {
            paths.push_back(path);
        }
    }
    return paths;
}

Specimen load_specimen(const std::string& path) {
    FileGuard guard;
    RunRequest request;
    if (path == in_checkout("tests/machine/crowd.prosa") || path == in_checkout("tests/machine/bare.prosa")) {
        const std::string deck = in_checkout("tests/machine/deck.txt");
        request.media = {{"", "card-reader", {deck}},
                         {"", "tape-reader", {deck}},
                         {"", "tape-punch", {"tape"}},
                         {"", "card-punch", {"cards"}}};
    }
    return {describe_machine(request, path, guard), ProgramFiles{guard, {}}.load(std::array{path}),
            read_expectations(read_source(path)).typed_lines};
}

}  // namespace

const std::vector<std::string>& specimen_paths() {
    static const std::vector<std::string> paths = find_specimens();
    return paths;
}

const Specimen& specimen(const std::string& path) {
    static std::map<std::string, Specimen> loaded;
    if (!loaded.contains(path)) {
        expect_no_refusal("our own programs load", [&] { loaded.emplace(path, load_specimen(path)); });
    }
    return loaded.at(path);
}

void provide_media() {
    for (const std::string name : {"deck.txt", "events.csv", "greeting.bin"}) {
        if (!std::filesystem::exists(in_scratch(name))) {
            write_scratch(name, bytes_of_file(in_checkout("tests/formats/" + name)));
        }
    }
}

}  // namespace s305::fuzz
