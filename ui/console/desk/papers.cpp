#include "console/desk/papers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/stop.hpp"
#include "kernel/strokes.hpp"

namespace s305::console {

void Papers::settle(const MachineDescription& description, Papers* before) {
    bool is_keyboard_taken = std::ranges::any_of(
        description.elements, [](const ElementDescription& each) { return each.settings.flag("manned"); });
    for (Medium& medium : media_) {
        medium.channel = channel_of_medium(medium.name);
        const ElementDescription& element = description.elements.at(medium.channel.value());
        medium.type = element.type;
        medium.has_keyboard = element.type->name == "typewriter" && !element.settings.has("keyboard") &&
                              !std::exchange(is_keyboard_taken, true);
        if (is_plot(medium.name)) {
            medium.sheet.widest = longest_stroke_text;
        }
        if (before == nullptr || !medium.type->has_paper()) {
            continue;
        }
        if (const auto old = std::ranges::find(before->media_, medium.name, &Medium::name);
            old != before->media_.end() && old->type == medium.type) {
            medium.sheet = std::exchange(old->sheet, {});
            medium.sheet.tear();
        }
    }
    for (std::size_t index = 0; before != nullptr && index < before->media_.size(); ++index) {
        if (Medium& old = before->media_[index]; old.type->has_paper() && old.sheet.is_unsaved) {
            old.sheet.tear();
            media_.push_back({old.name + "'", false, old.channel, old.type, false, std::move(old.sheet)});
        }
    }
}

Papers::Medium* Papers::find(const std::string& name) {
    const auto found = std::ranges::find(media_, name, &Medium::name);
    return found == media_.end() ? nullptr : &*found;
}

void Papers::show(const std::string& name, std::string_view bytes, bool is_new) {
    Medium& medium = *find(name);
    medium.sheet.write(bytes, is_new);
    medium.sheet.is_unsaved = medium.sheet.is_unsaved || (is_new && !medium.has_file);
    if (is_new && medium.sheet.whole_size() > most_bytes_) {
        throw failure_at(
            StopReason::io, medium.title(),
            fmt::format("its output has grown beyond {} bytes; --max-output allows more", most_bytes_));
    }
}

void Papers::show_typed(std::string_view line, bool is_new) {
    if (const auto medium = std::ranges::find(media_, true, &Medium::has_keyboard); medium != media_.end()) {
        medium->sheet.write_typed(line, is_new);
    }
}

void Papers::show_frame(const TracedFrame& frame, bool is_new) {
    is_frame_new_ = is_new;
    trace_.show(frame);
}

// A monitor must not end a run, so when it is full it shows no more.
bool Papers::write(std::int64_t /*position*/, std::string_view bytes) {
    if (frames_.byte_count() < most_bytes_) {
        frames_.write(bytes, is_frame_new_);
    }
    return true;
}

void Papers::visit(StateVisitor& state) {
    state.field("frames", frames_);
    state.array("media", media_, [&](Medium& medium) { state.field({}, medium.sheet); });
}

}  // namespace s305::console
