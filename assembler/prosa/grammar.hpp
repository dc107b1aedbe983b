#pragma once

#include <string_view>

#include "assembler/prosa/keywords.hpp"
#include "assembler/prosa/operand_builder.hpp"

namespace s305::assembler::prosa {

// Reads what follows an operation, up to the comment, into the builder. `text` is a view into the builder's
// line.
void read_operands(Syntax syntax, std::string_view text, OperandBuilder& builder);

}  // namespace s305::assembler::prosa
