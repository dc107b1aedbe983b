#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/source_lines.hpp"
#include "assembler/symbol_table.hpp"

namespace s305::assembler::prosa {

struct Macro {
    Place name;
    std::map<std::string, std::size_t, std::less<>> parameters;  // in upper case, with their positions
    // The body is the run of lines that were read behind the heading. It takes in an `.endm` that has a
    // label.
    LineId first_line = 0;
    LineId end_line = 0;
    bool ends_in_label = false;
    bool broken = false;  // its heading has an error, so its uses are passed over
};

struct Argument {
    std::string_view text;
    std::vector<BorrowedName> locals;  // their offsets count from the start of the text
};

// The part `span` of the line at `site`.
Argument argument_at(std::string_view line, Span span, const Site& site);

struct ExpandedLine {
    std::string text;
    std::vector<BorrowedName> borrowed;
};

// A plain line of the macro with the arguments put in. It breaks off once it is longer than a line may be.
ExpandedLine expand(std::string_view line, const Macro& macro, const std::vector<Argument>& arguments);

}  // namespace s305::assembler::prosa
