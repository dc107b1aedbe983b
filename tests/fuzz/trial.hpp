#pragma once

#include <deque>

#include "host/file_door.hpp"
#include "machine/machine.hpp"

namespace s305::fuzz {

// Whatever a machine's description names, it reads only the checkout and the scratch folder. Its output goes
// nowhere, and its ports are dead.
class SealedDoor final : public FileDoor {
public:
    SealedDoor(FileGuard& guard, std::vector<std::string> typed_lines);

    LineSource* keyboard() override;
    LineSource& lines(const std::string& name, std::span<const std::string> paths) override;
    FrameSource& frames(const std::string& name, const std::string& path) override;
    Sink& sink(const std::string& name, const std::string& path) override;
    void picture(const std::string& name, const std::string& path,
                 std::function<std::string()> draw) override;
    SerialPort& port(const std::string& name, const PortSettings& settings, PortListener listener) override;
    void tell(const std::string& /*message*/) override {}

    void draw_pictures() const;

private:
    struct TypedLines final : LineSource {
        Arrival read(std::int64_t index, Nanoseconds patience, std::string& line) override;
        [[nodiscard]] std::string place() const override { return "a typed line"; }

        std::vector<std::string> lines;
    };
    struct Void final : Sink {
        bool write(std::int64_t /*position*/, std::string_view /*bytes*/) override { return true; }
    };
    struct DeadPort final : SerialPort {
        void write(std::int64_t /*position*/, std::string_view /*bytes*/) override {}
        void discard_output() override {}
        void throttle(bool /*on*/) override {}
        Nanoseconds pass_time(Nanoseconds /*now*/, Nanoseconds until) override { return until; }
    };

    TypedLines typed_;
    bool is_keyboard_taken_ = false;
    Void void_;
    DeadPort dead_port_;
    std::vector<std::function<std::string()>> pictures_;
};

// All that it takes to build a machine and to type on it.
struct Specimen {
    MachineDescription description = MachineDescription::standard();
    std::vector<Image> programs;
    std::vector<std::string> typed_lines;
};

// A machine behind a sealed door. Each method may throw a Failure.
class Trial {
public:
    explicit Trial(const Specimen& specimen);

    // A round passes over idle time, and then runs for a few hundred cycles.
    void run(int rounds = 16);
    // Does all that a command does when its run ends. The report and the pictures take long, so
    // only some runs get them.
    void finish();
    // Both, for a machine whose state is of its own making and so must be fit for a snapshot.
    void run_and_check(int rounds = 16);

    Machine& machine() { return machine_; }

private:
    FileGuard guard_;
    SealedDoor door_;
    Machine machine_;
};

}  // namespace s305::fuzz
