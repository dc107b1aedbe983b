#pragma once

#include "assembler/assembler.hpp"
#include "assembler/error_log.hpp"
#include "assembler/source_lines.hpp"

namespace s305::assembler {

// The error as the user reads it: its position, its line with a caret, and its notes.
Diagnostic diagnostic_of(const Error& error, const SourceLines& lines);

}  // namespace s305::assembler
