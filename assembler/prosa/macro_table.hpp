#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "assembler/error_log.hpp"
#include "assembler/prosa/line_head.hpp"
#include "assembler/prosa/macro.hpp"

namespace s305::assembler::prosa {

// The macros of a source, and the errors that concern their names.
class MacroTable : public std::enable_shared_from_this<MacroTable> {
public:
    MacroTable(const SourceLines& lines, ErrorLog& errors, IncludeReader& includes)
        : lines_{lines}, errors_{errors}, includes_{includes} {}

    [[nodiscard]] const Macro* find(std::string_view name) const;
    // `macro` has its name and its body. The parameters stand in the line of its name.
    void define(Macro macro, std::span<const Span> parameters);
    // Reports it if not.
    bool takes(const Macro& macro, std::size_t arguments, Place use);
    // For an operation that is neither built in nor a macro. The error shares in owning this table.
    void report_unknown(const LineHead& head, LineId line);

private:
    void advise(Error& error, Span label, Speller& speller) const;

    const SourceLines& lines_;
    ErrorLog& errors_;
    IncludeReader& includes_;
    std::unordered_map<std::string, Macro> macros_;
    std::vector<std::string_view> names_ = operation_names();  // with those of the macros
};

}  // namespace s305::assembler::prosa
