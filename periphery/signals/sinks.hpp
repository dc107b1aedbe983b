#pragma once

#include "periphery/signals/values.hpp"

namespace s305 {

// Where an output's words go. The door's Sink is the file behind it.
class Receiver {
public:
    virtual ~Receiver() = default;
    // Both are false if the host must end the run.
    virtual bool power_on() { return true; }
    virtual bool put(Cycles cycle, Word word) = 0;
    virtual void visit(StateVisitor& /*state*/) {}
};

// By the key `sink`. Null for a wire, whose other end listens by itself. Throws a Failure.
std::unique_ptr<Receiver> make_receiver(const PortSetup& setup);

}  // namespace s305
