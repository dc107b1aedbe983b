#pragma once

#include "assembler/assembler.hpp"
#include "assembler/workspace.hpp"

namespace s305::assembler::prosa {

// Reads a PROSA source once from top to bottom, through its includes, macros, conditions and repetitions, and
// hands each statement to the layout. The workspace gets at least one line.
void read_program(const SourceFile& source, IncludeReader& includes, Workspace& work);

}  // namespace s305::assembler::prosa
