#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "assembler/arithmetic.hpp"
#include "assembler/error_log.hpp"
#include "assembler/source_lines.hpp"
#include "assembler/symbol_table.hpp"

namespace s305::assembler {

// An expression whose names are bound: such a term's value is its SymbolId.
struct Formula {
    Expression expression;
    LineId line = 0;
    std::optional<Value> here;  // none where the line has no address

    [[nodiscard]] Place place() const { return {line, expression.span}; }
};

struct SymbolUse {
    SymbolId symbol;
    LineId line;
};

// Defines names and works out expressions, reporting what is wrong with either.
// An empty result always means that an error has been reported, here or earlier.
class Evaluator {
public:
    Evaluator(const SourceLines& lines, SymbolTable& symbols, ErrorLog& errors, bool record_uses)
        : lines_{lines}, symbols_{symbols}, errors_{errors}, record_uses_{record_uses} {}

    Formula bind(Expression expression, const Site& site, std::optional<Value> here);
    // Whether it can be worked out without looking at anything that is still to come.
    [[nodiscard]] bool is_ready(const Formula& formula) const;
    // Counts a formula that is kept for later against the limit.
    void count_as_waiting(const Formula& formula);
    // `needed_by` names the directive that cannot wait for later names, if there is one.
    std::optional<Value> value_of(const Formula& formula, std::string_view needed_by = {});
    std::optional<Filling> filling_of(const Formula& formula, Field field);

    void define_from_outside(std::string_view name, std::int64_t value);
    SymbolId define_label(const Site& site, Span name, std::optional<Value> value);
    void define_name(const Site& site, Span name, std::optional<Formula> formula);
    void excuse(const Site& site, Span name);
    // Works out the names that still wait, at the end of the source.
    void settle_all();

    // The program has turned out to be absolute: what was counted from its first cell now counts from `cell`.
    void anchor(std::int64_t cell) { anchor_ = cell; }
    [[nodiscard]] Value anchored(Value value) const;
    [[nodiscard]] const std::vector<SymbolUse>& uses() const { return uses_; }

private:
    SymbolId entry_at(const Site& site, Span name);
    bool claim(SymbolId id, Place place);
    void set_value(SymbolId id, std::optional<Value> value);
    std::optional<SymbolId> settle(SymbolId id, bool early);
    void report_unknown(SymbolId missing, SymbolId written, Place place, std::string_view needed_by);
    bool names_are_known(const Formula& formula, std::string_view needed_by);
    std::optional<Value> compute(const Formula& formula, std::string_view needed_by);

    const SourceLines& lines_;
    SymbolTable& symbols_;
    ErrorLog& errors_;
    bool record_uses_;
    std::optional<std::int64_t> anchor_;
    std::deque<Formula> waiting_;
    std::size_t waiting_terms_ = 0;
    std::vector<Value> stack_;
    std::vector<SymbolUse> uses_;
    std::vector<std::optional<LineId>> last_use_;  // by symbol
};

}  // namespace s305::assembler
