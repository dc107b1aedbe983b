#pragma once

#include <vector>

#include "cpu/processor.hpp"
#include "org/program.hpp"

namespace s305 {

// The protected cells that programs have changed with EING. Programs may end in any order.
class Patches {
public:
    void apply(Core& core, ProgramNumber owner, Address cell, Word word);
    void undo(Core& core, ProgramNumber owner);
    void visit(StateVisitor& state);

private:
    struct Patch {
        ProgramNumber owner = 1;
        Address cell;
        Word covered;
    };

    void remove(Core& core, std::vector<Patch>::iterator patch);

    std::vector<Patch> patches_;  // the oldest first; one for each owner and cell
};

}  // namespace s305
