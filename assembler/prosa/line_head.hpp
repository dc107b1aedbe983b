#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "assembler/prosa/keywords.hpp"
#include "assembler/statement.hpp"

namespace s305::assembler::prosa {

// A line up to its operands. It can be found without reading them, as in lines that are only passed over.
struct LineHead {
    Span label;           // also the name that `=` defines
    Span word;            // the operation as written, without its flags
    Operation operation;  // any word that is not known is taken for a macro
    std::uint32_t flags = 0;
    Span operands;
    // What could be made out in spite of it is filled in, so that one slip gives one error.
    std::optional<Problem> problem;
};

// What a word at the start of a line is depends on its column and on the macros so far, and so is no part of
// the grammar.
LineHead read_head(std::string_view line, const std::function<bool(std::string_view)>& is_macro);

}  // namespace s305::assembler::prosa
