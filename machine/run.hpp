#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/host_door.hpp"
#include "machine/drive.hpp"
#include "machine/program_files.hpp"
#include "machine/snapshot.hpp"

namespace s305 {

// Files for the lowest element of a type, as `--cards` names them.
struct MediumOption {
    std::string option;
    std::string element_type;
    std::vector<std::string> paths;
};

struct RunRequest {
    std::vector<std::string> programs;
    SourceOptions sources;
    std::optional<std::string> machine_file;
    std::vector<std::string> overrides;  // each KEY=VALUE
    std::vector<MediumOption> media;
    Bounds bounds;
    std::optional<std::int64_t> max_output;
    bool condition_a = false;
    bool condition_b = false;
    bool quiet = false;
    bool summary = false;
    std::optional<std::string> report;
    std::optional<std::string> save;
    std::optional<std::string> resume;
};

// A machine that is ready to run. Getting there has changed no file.
struct PreparedRun {
    MachineDescription description;
    std::unique_ptr<Machine> machine;
    std::optional<std::vector<MediumPlace>> saved_media;  // if it is resumed
};

// Throws a Failure.
PreparedRun prepare_run(const RunRequest& request, FileGuard& guard, Door& door);

// All of `s305 run`. Its messages have gone to standard error.
Stop run_headless(const RunRequest& request);

// Says why a run did not start, and writes that to the report unless that would destroy one of the
// files that the guard knows.
Stop refuse_run(const Stop& stop, const std::optional<std::string>& report, const FileGuard& guard);

}  // namespace s305
