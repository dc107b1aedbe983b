#include "machine/batch/job_door.hpp"

#include <unistd.h>

#include "assembler/assembler.hpp"
#include "machine/batch/job_card.hpp"

namespace s305 {

Arrival JobKeyboard::peek(Nanoseconds patience, std::string& line) {
    if (cards_) {
        line = cards_->empty() ? "" : cards_->front();
        return cards_->empty() ? Arrival::ended : Arrival::here;
    }
    const Arrival arrival = typed_ ? Arrival::here : keyboard_.read(lines_read_, patience, line);
    if (!typed_ && arrival == Arrival::here) {
        ++lines_read_;
        typed_ = line;
    }
    line = typed_.value_or("");
    return arrival;
}

void JobKeyboard::take() {
    if (cards_) {
        cards_->pop_front();
    } else {
        typed_.reset();
    }
}

bool JobKeyboard::is_a_person() const {
    return !cards_ && isatty(STDIN_FILENO) != 0;
}

Arrival JobKeyboard::read(std::int64_t /*index*/, Nanoseconds patience, std::string& line) {
    const Arrival arrival = peek(patience, line);
    if (arrival == Arrival::here && behind_section_sign(line) && (takes_code_words || !cards_)) {
        return takes_code_words && !is_control(line, "JOB") ? Arrival::later : Arrival::ended;
    }
    if (arrival == Arrival::here) {
        take();
    }
    return arrival;
}

Arrival JobDoor::Tape::read(std::int64_t position, std::uint8_t& frame) {
    const Arrival arrival = real.read(start + position, frame);
    reached = arrival == Arrival::here ? start + position + 1 : reached;
    return arrival;
}

Arrival JobDoor::Pack::read(std::int64_t index, Nanoseconds patience, std::string& line) {
    const Arrival arrival = was_read && index != 0 ? Arrival::ended : real.read(index, patience, line);
    was_read = was_read || arrival == Arrival::ended;
    return arrival;
}

void JobDoor::end_job() {
    is_keyboard_taken_ = false;
    for (auto& [name, tape] : tapes_) {
        tape.start = tape.reached;
    }
    for (auto& [name, picture] : pictures_) {
        picture.last = picture.draw ? std::exchange(picture.draw, {})() : picture.last;
    }
}

std::string JobDoor::rest_of_tape(const std::string& place) {
    std::string frames;
    for (std::uint8_t frame = 0; !tapes_.empty() && frames.size() <= most_source_bytes &&
                                 tapes_.begin()->second.read(std::ssize(frames), frame) == Arrival::here;) {
        frames += static_cast<char>(frame);
    }
    if (frames.empty()) {
        throw failure_at(StopReason::input, place, "the tape reader is empty; --tape fills it");
    }
    tapes_.begin()->second.start = tapes_.begin()->second.reached;
    return frames;
}

LineSource& JobDoor::lines(const std::string& name, std::span<const std::string> paths) {
    LineSource*& source = lines_[name];
    source = source == nullptr ? &host_.lines(name, paths) : source;
    return is_pack(name) ? packs_.try_emplace(name, *source).first->second : *source;
}

FrameSource& JobDoor::frames(const std::string& name, const std::string& path) {
    return tapes_.contains(name) ? tapes_.at(name)
                                 : tapes_.try_emplace(name, host_.frames(name, path)).first->second;
}

Sink& JobDoor::sink(const std::string& name, const std::string& path) {
    return outputs_.contains(name) ? outputs_.at(name)
                                   : outputs_.try_emplace(name, host_.sink(name, path)).first->second;
}

void JobDoor::picture(const std::string& name, const std::string& path, std::function<std::string()> draw) {
    if (!pictures_.contains(name)) {
        host_.picture(name, path, [&kept = pictures_[name]] { return kept.last; });
    }
    pictures_[name].draw = std::move(draw);
}

SerialPort& JobDoor::port(const std::string& /*name*/, const PortSettings& settings,
                          PortListener /*listener*/) {
    throw failure_at(StopReason::usage, settings.address.name,
                     "a deck of jobs can have simulated stations, but no real port");
}

}  // namespace s305
