#include "host/host_door.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "host/process.hpp"

namespace s305 {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

constexpr Nanoseconds flush_period = 100ms;
constexpr Nanoseconds progress_delay = 1500ms;
// However short the limit, a writer gets the time to start.
constexpr Nanoseconds least_pipe_patience = 2s;
constexpr std::string_view wipe_line = "\r\x1B[K";

}  // namespace

HostDoor::HostDoor(FileGuard& guard, const Options& options) : FileDoor{guard}, options_{options} {
    options_.progress = options.progress && isatty(STDERR_FILENO) != 0;
    context_.realtime = options.realtime;
    if (options.limit) {
        context_.pipe_patience = std::max(*options.limit, least_pipe_patience);
    }
    context_.before_waiting = [this] {
        flush();
        clear_progress();
        // A run that cannot write must not sit and wait for input first.
        if (context_.failure) {
            throw Failure{*context_.failure};
        }
    };
}

bool HostDoor::attempt(const auto& action) {
    try {
        action();
        return true;
    } catch (const Failure& failure) {
        context_.fail(failure.stop());
        return false;
    }
}

LineSource* HostDoor::keyboard() {
    if (keyboard_ != nullptr) {
        return nullptr;
    }
    keyboard_ = &add_input<Keyboard>("keyboard");
    return keyboard_;
}

OutputFile& HostDoor::output_file(const std::string& path, const std::string& role) {
    guard_.add_output(path, role, Writing::growing);
    const std::string key = names_standard_output(path) ? std::string{standard_stream} : path;
    return files_.try_emplace(key, key, options_.max_output).first->second;
}

Sink& HostDoor::sink(const std::string& name, const std::string& path) {
    if (is_pack(name)) {
        return pack(name);
    }
    if (is_plot(name)) {
        guard_.add_output(path, "the output of " + channel_of(name), Writing::growing);
        return plots_.emplace_back(*this, name, path);
    }
    return sinks_.emplace_back(*this, name, output_file(path, "the output of " + channel_of(name)));
}

Sink& HostDoor::log(const std::string& option, const std::string& path) {
    return logs_.emplace_back(*this, option, output_file(path, option));
}

void HostDoor::picture(const std::string& name, const std::string& path, std::function<std::string()> draw) {
    write_at_end("the picture of " + channel_of(name), path, std::move(draw));
}

void HostDoor::write_at_end(const std::string& role, const std::string& path,
                            std::function<std::string()> make) {
    guard_.add_output(path, role, Writing::whole);
    pictures_.emplace_back(path, std::move(make));
}

void HostDoor::show(std::string_view lines) {
    OutputFile& file = files_.at(std::string{standard_stream});
    flush();
    clear_progress();
    attempt([&] { file.append(fmt::format("{}{}", file.is_within_a_line() ? "\n" : "", lines)); });
    flush();
}

bool HostDoor::FileSink::write(std::int64_t position, std::string_view bytes) {
    if (door_.progress_shown_ && file_.is_terminal()) {
        door_.clear_progress();
    }
    return door_.attempt([&] { file_.append(furthest_.beyond(position, bytes)); });
}

bool HostDoor::PlotSink::write(std::int64_t position, std::string_view bytes) {
    return door.attempt([&] { file.append(furthest.beyond(position, bytes)); });
}

void HostDoor::tell(const std::string& message) {
    flush();
    begin_line();
    say(message);
}

void HostDoor::tend(Cycles now) {
    const WallTime wall = steady_clock::now();
    if (wall - last_flush_ < flush_period) {
        if (context_.realtime) {
            flush();
        }
        return;
    }
    last_flush_ = wall;
    flush();
    if (options_.progress && wall - quiet_since_ > progress_delay && !is_within_a_terminal_line()) {
        write_bytes(STDERR_FILENO, fmt::format("{}s305: running, at {} on the 305", wipe_line,
                                               format_time(std::chrono::floor<std::chrono::seconds>(now))));
        progress_shown_ = true;
    }
}

void HostDoor::flush() {
    for (auto& entry : files_) {
        OutputFile& file = entry.second;
        if (file.has_pending() && file.is_terminal()) {
            clear_progress();
        }
        attempt([&] { file.flush(); });
    }
    for (PlotSink& plot : plots_) {
        attempt([&] { plot.file.flush(); });
    }
}

void HostDoor::clear_progress() {
    quiet_since_ = steady_clock::now();
    if (std::exchange(progress_shown_, false)) {
        write_bytes(STDERR_FILENO, wipe_line);
    }
}

bool HostDoor::is_within_a_terminal_line() const {
    return std::ranges::any_of(files_, [](const auto& entry) {
        return entry.second.is_terminal() && entry.second.is_within_a_line();
    });
}

void HostDoor::begin_line() {
    clear_progress();
    if (is_within_a_terminal_line() && isatty(STDERR_FILENO) != 0) {
        say({});
    }
}

void HostDoor::resume(const std::vector<MediumPlace>& saved) {
    for (const MediumPlace& place : saved) {
        if (const auto input = inputs_.find(place.name); input != inputs_.end()) {
            input->second->resume(place);
        }
    }
    const auto place_of = [&](const std::string& name) {
        const auto place = std::ranges::find(saved, name, &MediumPlace::name);
        return place == saved.end() ? MediumPlace{} : *place;
    };
    for (const FileSink& sink : sinks_) {
        sink.file().resume(place_of(sink.name()));
    }
    for (PlotSink& plot : plots_) {
        plot.file.resume(place_of(plot.name));
    }
    for (const FileSink& log : logs_) {
        if (log.name() == line_trace_option) {
            log.file().resume({});
        }
    }
    if (keyboard_ != nullptr && keyboard_->lines_skipped() != 0) {
        say(fmt::format(
            "s305: standard input begins as the saved run's did, so typing goes on behind its line {}",
            keyboard_->lines_skipped()));
    }
}

void HostDoor::open_outputs() {
    ports_.open();
    for (auto& [path, file] : files_) {
        file.open();
    }
    for (PlotSink& plot : plots_) {
        plot.file.open();
    }
}

void HostDoor::close_outputs() {
    flush();
    ports_.close();
    begin_line();
    for (auto& entry : files_) {
        attempt([&] { entry.second.close(); });
    }
    for (PlotSink& plot : plots_) {
        attempt([&] { plot.file.close(); });
    }
    for (const auto& entry : pictures_) {
        attempt([&] { replace_file(entry.first, entry.second()); });
    }
}

std::vector<MediumPlace> HostDoor::places() const {
    std::vector<MediumPlace> places;
    for (const auto& [name, input] : inputs_) {
        places.emplace_back(input->reached()).name = name;
    }
    std::set<const OutputFile*> seen;
    for (const FileSink& sink : sinks_) {
        places.emplace_back(seen.insert(&sink.file()).second ? sink.file().reached() : MediumPlace{}).name =
            sink.name();
    }
    for (const PlotSink& plot : plots_) {
        places.emplace_back(plot.file.reached()).name = plot.name;
    }
    return places;
}

}  // namespace s305
