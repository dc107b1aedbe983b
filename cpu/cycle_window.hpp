#pragma once

#include <array>
#include <cstdint>

#include "isa/word.hpp"
#include "kernel/time.hpp"

namespace s305 {

// A run of cycles in which the CPU and some elements keep to cells of their own. Each can then do its work
// in one piece, and who has held up whom is worked out afterwards.
class CycleWindow {
    // Not a character type, whose stores would make the compiler load all else again.
    enum class Owner : std::uint8_t {};

public:
    static constexpr Cycles longest{16384};
    // An instruction may begin in the last cycle of a stretch.
    static constexpr Cycles longest_instruction{32};

    // One element's claims, until it goes out of scope. Elements come by falling priority.
    class Claims {
    public:
        Claims(CycleWindow& window, Channel channel)
            : window_{window}, first_{window.first_}, channel_{channel} {}
        Claims(const Claims&) = delete;
        Claims& operator=(const Claims&) = delete;
        ~Claims() { window_.stolen_[channel_.value()] += count_; }

        // False if another has that cycle.
        bool take(Cycles cycle) {
            if (owner_of(cycle) != nobody) {
                return false;
            }
            take_free(cycle);
            return true;
        }
        void take_free(Cycles cycle) {
            owner_of(cycle) = static_cast<Owner>(channel_.value());
            ++count_;
        }
        // It looks no further than `end`.
        Cycles next_free(Cycles cycle, Cycles end) {
            while (cycle < end && owner_of(cycle) != nobody) {
                ++cycle;
            }
            return cycle;
        }

    private:
        Owner& owner_of(Cycles cycle) { return window_.owners_[(cycle - first_).count()]; }

        CycleWindow& window_;
        Cycles first_;
        Channel channel_;
        std::int64_t count_ = 0;
    };

    // Begins a new one.
    void open(Cycles first);

    // The CPU counts its own cycles, as if none were stolen.
    void note_inner(std::int64_t end, int count) {
        if (count != 0) {
            inner_[inner_count_++] = {end - count, end};
        }
    }

    // Lets the CPU's own cycles pass up to `end`, before which all claims are made. Returns how many have
    // passed in all.
    std::int64_t merge_until(Cycles end);
    // The same for a CPU that waits.
    void wait_until(Cycles end);

    [[nodiscard]] Cycles end() const { return first_ + Cycles{merged_}; }
    [[nodiscard]] Cycles stolen_by(unsigned channel) const { return Cycles{stolen_.at(channel)}; }
    // It leaves both as they are if there was none.
    void find_last_claim(Channel& channel, Cycles& cycle) const;

    // Not 0 for the elements' cells.
    std::array<std::uint8_t, core_size> is_theirs{};
    // The own cycle in which the loop's meter will be 0.
    std::int64_t last_own_cycle = 0;

private:
    struct InnerCycles {
        std::int64_t first;
        std::int64_t end;
    };
    static constexpr Owner nobody{channel_count};

    Cycles first_{};
    std::int64_t merged_ = longest.count();
    std::int64_t own_passed_ = 0;
    std::size_t inner_count_ = 0;
    std::size_t inner_passed_ = 0;
    // With room to read eight at a time.
    std::array<Owner, longest.count() + 8> owners_{};
    // An instruction that has any takes two cycles at least.
    std::array<InnerCycles, longest.count() / 2> inner_{};
    std::array<std::int64_t, channel_count + 1> stolen_{};
};

}  // namespace s305
