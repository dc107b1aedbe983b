#pragma once

#include <memory>

#include "cpu/plain_loop.hpp"
#include "cpu/translation/region.hpp"

namespace s305 {

// Regions as code for the host. Each instruction first compares its word with core, so nothing that writes
// there, be it a program, a channel or a debugger, has to know of translations.
class HostCode {
public:
    enum class Reason {
        elsewhere,    // BZ has no translation
        interpreted,  // the time is nearly up, or the instruction is for the central unit
        changed,      // the word at BZ is no longer the one that was translated
        returned,     // a debugger's routine has returned
    };
    struct Exit {
        plain_loop::Meter meter;
        Reason reason;
    };

    // Null if this host has no translator, or does not let a process make code.
    static std::unique_ptr<HostCode> make(const Processor& processor, bool is_followed);
    virtual ~HostCode() = default;

    // Gives each of its blocks an entry. False if that has failed.
    virtual bool add(const Region& region) = 0;
    [[nodiscard]] virtual std::size_t bytes() const = 0;
    // BZ must have an entry. It never uses the last cycle of the meter.
    virtual Exit run(Processor& processor, plain_loop::Meter meter) = 0;

    std::array<const void*, core_size> entries{};
};

}  // namespace s305
