#include "machine/testing/test_request.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace s305 {
namespace {

namespace fs = std::filesystem;

constexpr Nanoseconds standard_limit = std::chrono::hours{1};

bool sets_a_path(std::string_view assignment) {
    const std::string_view name = assignment.substr(0, assignment.find('='));
    return std::ranges::any_of(element_types(), [&](const ElementType& type) {
        const auto is_named = [&](const Key& key) {
            return is_path(key.kind) && name.ends_with(fmt::format(".{}", key.name));
        };
        return std::ranges::any_of(type.keys, is_named) || std::ranges::any_of(type.station_keys, is_named);
    });
}

// Paths in a comment are relative to its file.
void move_paths(RunRequest& request, const fs::path& folder) {
    const auto move = [&](std::string& path) {
        path = path == standard_stream ? path : (folder / path).string();
    };
    std::ranges::for_each(request.programs, move);
    std::ranges::for_each(request.sources.include_folders, move);
    for (MediumOption& medium : request.media) {
        std::ranges::for_each(medium.paths, move);
    }
    for (std::string& assignment : request.overrides) {
        if (const std::size_t equals = assignment.find('=');
            equals != std::string::npos && sets_a_path(assignment)) {
            std::string path = assignment.substr(equals + 1);
            move(path);
            assignment.replace(equals + 1, std::string::npos, path);
        }
    }
    for (std::optional<std::string>* path : {&request.machine_file, &request.resume}) {
        if (*path) {
            move(**path);
        }
    }
}

}  // namespace

RunRequest test_request(const std::string& path, const Expectations& expectations,
                        const ArgumentParser& parse_arguments) {
    RunRequest request =
        expectations.arguments.empty() ? RunRequest{} : parse_arguments(expectations.arguments);
    move_paths(request, fs::path{path}.parent_path());
    request.programs.insert(request.programs.begin(), path);
    request.bounds = {.limit = request.bounds.limit.value_or(standard_limit),
                      .limit_is_a_fallback = !request.bounds.limit};
    if (expectations.has(Expectation::Kind::frames)) {
        request.media.push_back({"expect frames", "tape-punch", {punched_tape}});
    }
    if (expectations.has(Expectation::Kind::card)) {
        request.media.push_back({"expect card", "card-punch", {punched_cards}});
    }
    return request;
}

}  // namespace s305
