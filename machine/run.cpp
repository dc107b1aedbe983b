#include "machine/run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/process.hpp"
#include "host/wall_clock.hpp"
#include "machine/machine_file.hpp"
#include "machine/report.hpp"
#include "machine/summary.hpp"
#include "periphery/signals/port_keys.hpp"

namespace s305 {
namespace {

namespace fs = std::filesystem;

const char* const report_role = "--report";
const char* const resume_role = "--resume";

void mention_files(const RunRequest& request, FileGuard& guard) {
    for (const std::string& program : request.programs) {
        guard.mention(program);
    }
    for (const MediumOption& medium : request.media) {
        for (const std::string& path : medium.paths) {
            guard.mention(path);
        }
    }
    for (const std::string& assignment : request.overrides) {
        guard.mention(assignment.substr(assignment.find('=') + 1));
    }
    for (const auto& path : {request.machine_file, request.save, request.resume}) {
        guard.mention(path.value_or(std::string{}));
    }
}

std::optional<std::string> machine_file_of(const RunRequest& request,
                                           const std::vector<std::string>& programs) {
    if (request.machine_file || request.resume) {
        return request.machine_file;
    }
    std::error_code ignored;
    const fs::path beside = fs::path{programs.front()}.replace_extension(".toml");
    return fs::exists(beside, ignored) && beside != programs.front() ? std::optional{beside.string()}
                                                                     : std::nullopt;
}

// A key that sweeps others away comes before them, in whatever order they were given.
int rank_of(std::string_view assignment) {
    const std::string_view key = assignment.substr(0, assignment.find('='));
    const std::string_view name = key.substr(key.rfind('.') + 1);
    if (name == "type") {
        return 0;
    }
    return name == "source" || name == "sink" ? 1 : (displaces_others(name) ? 2 : 3);
}

void apply_override(MachineDescription& description, const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    std::string value = assignment.substr(equals + 1);
    if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"')) {
        value = value.substr(1, value.size() - 2);
    }
    description.set_by_option(assignment.substr(0, equals), value, "--set " + assignment);
}

void apply_options(MachineDescription& description, const RunRequest& request) {
    for (const std::string& assignment : request.overrides) {
        if (assignment.find('=') == std::string::npos) {
            throw failure_at(StopReason::usage, "--set " + assignment,
                             "write KEY=VALUE, as in org.timing=none");
        }
        if (rank_of(assignment) == 0) {
            apply_override(description, assignment);
        }
    }
    std::vector<std::string> others = request.overrides;
    std::erase_if(others, [](std::string_view assignment) { return rank_of(assignment) == 0; });
    for (const std::string& assignment : others) {
        description.make_table_for(assignment.substr(0, assignment.find('=')), "--set " + assignment);
    }
    std::ranges::stable_sort(others, {}, rank_of);
    for (const std::string& assignment : others) {
        apply_override(description, assignment);
    }
    for (const MediumOption& medium : request.media) {
        description.set_medium(medium.element_type, medium.paths, medium.option);
    }
}

// The sources are the last files that can name others.
std::vector<Image> load_programs(ProgramFiles& files, const std::vector<std::string>& paths,
                                 FileGuard& guard) {
    try {
        std::vector<Image> programs = files.load(paths);
        guard.note_all_inputs_known();
        return programs;
    } catch (const AssemblyFailure&) {
        guard.note_all_inputs_known();
        throw;
    }
}

bool same_words(const Image& left, const Image& right) {
    return left.placement == right.placement && left.start == right.start &&
           std::ranges::equal(left.words, right.words, [](const ImageWord& one, const ImageWord& other) {
               return one.cell == other.cell && one.value == other.value &&
                      one.relocation == other.relocation;
           });
}

// A resumed run may name its programs and machine again, but they must be the saved ones.
void check_against(const SnapshotPlan& saved, const MachineDescription& description,
                   const std::vector<Image>& programs, const std::string& path) {
    if (!programs.empty() && !std::ranges::equal(programs, saved.programs, same_words)) {
        throw failure_at(
            StopReason::input, path,
            fmt::format("the snapshot is of other programs ({}, as it was then); leave the programs out "
                        "to go on with those",
                        saved.programs.front().files.front()));
    }
    if (const std::optional<std::string> key = description.fixed_key_that_differs(saved.description)) {
        throw failure_at(StopReason::usage, path,
                         fmt::format("the key {} cannot be changed in a resumed run", *key));
    }
}

// Runs one of the steps that end a run. If it fails, that is how the run ended.
void finish_with(Stop& stop, const auto& step) {
    try {
        step();
    } catch (const Failure& failure) {
        say(failure.what());
        if (stop.reason != StopReason::io) {
            stop = failure.stop();
        }
    }
}

void save_snapshot(const std::string& path, const std::string& snapshot) {
    try {
        replace_file(path, snapshot);
    } catch (const Failure& failure) {
        std::string rescue;
        try {
            rescue =
                "s305: the snapshot is in " + write_temporary_file("s305-snapshot", snapshot) + " instead";
        } catch (const Failure& second) {
            rescue = second.what();
        }
        throw Failure{StopReason::io, fmt::format("{}\n{}", failure.what(), rescue)};
    }
}

Stop run_to_the_end(const RunRequest& request, const PreparedRun& run, HostDoor& door) {
    Machine& machine = *run.machine;
    const bool was_over = machine.stop().has_value();
    Stop stop = drive(machine, door, request.bounds);
    door.close_outputs();
    // A fault was told when it happened.
    if (!stop.message.empty() && (stop.reason != StopReason::fault || was_over)) {
        say(stop.message);
    }
    if (door.failure() && door.failure()->message != stop.message) {
        finish_with(stop, [&] { throw Failure{*door.failure()}; });
    }
    for (const std::string& notice : machine.notices()) {
        say("s305: warning: " + notice);
    }
    if (request.save) {
        finish_with(stop, [&] {
            save_snapshot(*request.save, as_snapshot(run.description, machine, door.places(), *request.save));
        });
    }
    if (request.report) {
        finish_with(stop, [&] { replace_file(*request.report, as_report(stop, &machine)); });
    }
    if (request.summary) {
        say(summary_tables(machine));
    }
    if (!request.quiet) {
        say(closing_line(stop, machine));
    }
    return stop;
}

}  // namespace

PreparedRun prepare_run(const RunRequest& request, FileGuard& guard, Door& door) {
    mention_files(request, guard);
    if (request.programs.empty() && !request.resume) {
        throw failure_at(StopReason::usage, "s305 run", "name a program, or a snapshot with --resume");
    }
    std::vector<std::string> paths;
    std::ranges::transform(request.programs, std::back_inserter(paths), locate_program);
    ProgramFiles files{guard, request.sources};

    std::optional<Snapshot> snapshot;
    if (request.resume) {
        guard.add_input(*request.resume, resume_role);
        snapshot.emplace(StoredFile{snapshot_format, *request.resume});
    }
    PreparedRun run{snapshot ? snapshot->description_beside(*request.resume)
                             : MachineDescription::standard()};
    if (const std::optional<std::string> machine_file = machine_file_of(request, paths)) {
        guard.add_input(*machine_file, "the machine file");
        apply_machine_file(run.description, *machine_file);
    }
    for (const std::string& path : run.description.paths()) {
        guard.mention(path);
    }
    apply_options(run.description, request);

    std::vector<Image> programs = load_programs(files, paths, guard);
    if (snapshot) {
        check_against(snapshot->plan(), run.description, programs, *request.resume);
        programs = snapshot->plan().programs;
        run.description.set("machine.start", {snapshot->plan().description.machine.text("start")},
                            *request.resume);
    }
    if (run.description.machine.text("start") == "now") {
        run.description.set("machine.start", {local_time_now()}, "the host's clock");
    }

    run.machine = std::make_unique<Machine>(run.description, std::move(programs), door);
    if (snapshot) {
        snapshot->restore(*run.machine);
        run.machine->try_again();
        run.saved_media = snapshot->plan().media;
    }
    run.machine->cpu().condition_a |= request.condition_a;
    run.machine->cpu().condition_b |= request.condition_b;
    return run;
}

Stop run_headless(const RunRequest& request) {
    FileGuard guard;
    HostDoor door{guard,
                  {.max_output = request.max_output.value_or(standard_max_output),
                   .limit = request.bounds.limit,
                   .realtime = request.bounds.realtime,
                   .progress = !request.quiet}};
    PreparedRun run;
    try {
        guard.add_standard_streams();
        run = prepare_run(request, guard, door);
        if (request.save) {
            guard.add_output(*request.save, "--save", Writing::whole, resume_role);
        }
        if (request.report) {
            guard.add_output(*request.report, report_role, Writing::whole);
        }
        if (run.saved_media) {
            door.resume(*run.saved_media);
        }
        door.open_outputs();
    } catch (const Failure& failure) {
        return refuse_run(failure.stop(), request.report, guard);
    }
    return run_to_the_end(request, run, door);
}

Stop refuse_run(const Stop& stop, const std::optional<std::string>& report, const FileGuard& guard) {
    say(stop.message);
    if (!report || !guard.is_harmless(*report, report_role)) {
        return stop;
    }
    try {
        check_writable(*report, Writing::whole);
        if (!guard.knows_all_inputs() && holds_other_than_a_report(*report)) {
            say(fmt::format(
                "s305: no report was written, since {} holds something else, which may be an input",
                *report));
            return stop;
        }
        replace_file(*report, as_report(stop, nullptr));
    } catch (const Failure& failure) {
        if (failure.what() != stop.message) {
            say(failure.what());
        }
        return failure.stop();
    }
    return stop;
}

}  // namespace s305
