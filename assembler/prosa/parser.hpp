#pragma once

#include <string_view>
#include <variant>

#include "assembler/prosa/line_head.hpp"
#include "assembler/statement.hpp"

// From a plain line to a statement.
namespace s305::assembler::prosa {

std::variant<Statement, Problem> parse_statement(std::string_view line, const LineHead& head);

// The whole text as one expression.
std::variant<Expression, Problem> parse_expression(std::string_view text);

}  // namespace s305::assembler::prosa
