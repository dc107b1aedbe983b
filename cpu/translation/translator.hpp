#pragma once

#include "cpu/translation/host_code.hpp"

namespace s305 {

// Finds where a program spends its time, and runs those parts as the host's own code. It does only what the
// threaded loop would do, and leaves all else to that. None of it is the machine's state.
class Translator {
public:
    // Below this it does not pay.
    static constexpr Cycles least_budget{48};

    struct Lead {
        Cycles cycles{};
        std::int64_t instructions = 0;
        bool has_returned = false;
    };

    explicit Translator(Loop kind) : is_followed_{kind == Loop::followed} {}

    // Performs instructions for less than `budget`, perhaps none. No interrupt may be pending.
    Lead run(Processor& processor, Cycles budget);

    // How often a cell is met before it is translated. Zero turns translation off.
    std::uint8_t patience = 16;
    // Those that it has performed.
    std::int64_t instructions = 0;

private:
    struct Memory {
        FicklenessMap fickleness{};
        std::array<Word, core_size> words{};  // as they were translated last
        std::unique_ptr<HostCode> code;
        Address protected_below;
    };

    bool warm(Processor& processor, int heat);
    void note_change(const Core& core, Address cell);

    bool is_followed_;
    std::array<std::uint8_t, core_size> heat_{};
    std::unique_ptr<Memory> memory_;
};

}  // namespace s305
