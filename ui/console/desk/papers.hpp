#pragma once

#include <deque>

#include "console/desk/sheet.hpp"
#include "host/trace_file.hpp"
#include "machine/debug/display.hpp"
#include "machine/description.hpp"

namespace s305::console {

// The sheets of one run: one for each medium that the machine writes, and one for the frames on its lines.
class Papers final : public Display, private Sink {
public:
    struct Medium {
        std::string name;  // the door's
        bool has_file = false;
        Channel channel;
        const ElementType* type = nullptr;
        bool has_keyboard = false;
        Sheet sheet;

        [[nodiscard]] std::string title() const { return element_title(type->name, channel); }
    };

    explicit Papers(std::int64_t most_bytes) : most_bytes_{most_bytes} { frames_.widest = 4000; }

    // When the machine is built. Typewriters and printers go on with the paper of the run before, and unsaved
    // paper that has no device any more is kept too.
    void settle(const MachineDescription& description, Papers* before);

    std::deque<Medium>& media() { return media_; }
    // Null if there is none of that name.
    Medium* find(const std::string& name);
    Sheet& frames() { return frames_; }

    void add_medium(const std::string& name, bool has_file) override { media_.push_back({name, has_file}); }
    void show(const std::string& name, std::string_view bytes, bool is_new) override;
    void show_typed(std::string_view line, bool is_new) override;
    void show_frame(const TracedFrame& frame, bool is_new) override;
    void visit(StateVisitor& state) override;

private:
    bool write(std::int64_t position, std::string_view bytes) override;

    std::int64_t most_bytes_;
    std::deque<Medium> media_;
    Sheet frames_;
    TraceFile trace_{*this};
    bool is_frame_new_ = true;
};

}  // namespace s305::console
