#include "trial.hpp"

#include "machine/report.hpp"
#include "machine/summary.hpp"
#include "scratch.hpp"
#include "target.hpp"

namespace s305::fuzz {
namespace {

// An empty path stands for no file.
std::string sealed_path(const std::string& path) {
    return path.empty() || path.starts_with(in_checkout("")) ? path : in_scratch(path);
}

MachineDescription with_a_start(MachineDescription description) {
    description.settle_start("1970-07-15T08:00:00");
    return description;
}

}  // namespace

SealedDoor::SealedDoor(FileGuard& guard, std::vector<std::string> typed_lines) : FileDoor{guard, false} {
    typed_.lines = std::move(typed_lines);
}

LineSource* SealedDoor::keyboard() {
    return std::exchange(is_keyboard_taken_, true) ? nullptr : &typed_;
}

LineSource& SealedDoor::lines(const std::string& name, std::span<const std::string> paths) {
    std::vector<std::string> sealed;
    std::ranges::transform(paths, std::back_inserter(sealed), sealed_path);
    return FileDoor::lines(name, sealed);
}

FrameSource& SealedDoor::frames(const std::string& name, const std::string& path) {
    return FileDoor::frames(name, sealed_path(path));
}

Sink& SealedDoor::sink(const std::string& name, const std::string& /*path*/) {
    return is_pack(name) ? pack(name) : void_;
}

void SealedDoor::picture(const std::string& /*name*/, const std::string& /*path*/,
                         std::function<std::string()> draw) {
    pictures_.push_back(std::move(draw));
}

SerialPort& SealedDoor::port(const std::string& /*name*/, const PortSettings& /*settings*/,
                             PortListener /*listener*/) {
    return dead_port_;
}

void SealedDoor::draw_pictures() const {
    for (const auto& draw : pictures_) {
        expect(!draw().empty(), "a picture has content");
    }
}

Arrival SealedDoor::TypedLines::read(std::int64_t index, Nanoseconds /*patience*/, std::string& line) {
    if (index >= std::ssize(lines)) {
        return Arrival::ended;
    }
    line = lines.at(index);
    return Arrival::here;
}

Trial::Trial(const Specimen& specimen)
    : door_{guard_, specimen.typed_lines},
      machine_{with_a_start(specimen.description), specimen.programs, door_} {}

void Trial::run(int rounds) {
    constexpr Cycles round{300};
    for (; rounds > 0 && !machine_.stop() && !door_.failure(); --rounds) {
        const bool is_idle = machine_.cpu().clock.waiting() && machine_.next_event() != never;
        const Cycles from = is_idle ? std::max(machine_.now(), machine_.next_event()) : machine_.now();
        machine_.run(std::min(from + round, end_of_time));
        // Behind a clock that was set far ahead, the elements would only go on catching up.
        if (machine_.next_event() < machine_.now() - 1000 * round) {
            return;
        }
    }
}

void Trial::finish() {
    machine_.take_leave(true);
    const Stop stop = door_.failure().value_or(machine_.stop().value_or(Stop{StopReason::limit}));
    expect(!summary_tables(machine_).empty() && !closing_line(stop, machine_).empty(), "a run is summed up");
    for (const std::string& notice : machine_.notices()) {
        expect(!notice.empty(), "a warning says something");
    }
    if (machine_.now().count() % 31 == 7) {
        expect(!as_report(stop, &machine_).empty(), "a run is reported");
        door_.draw_pictures();
    }
}

void Trial::run_and_check(int rounds) {
    run(rounds);
    finish();
    expect_restorable([this](StateVisitor& state) { machine_.visit(state); });
}

}  // namespace s305::fuzz
