#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/statement.hpp"

namespace s305::assembler::prosa {

struct Operand {
    enum class Form : std::uint8_t { value, substituted, pooled, pooled_address, string, token };
    Form form = Form::value;
    Expression expression;  // of a string or a token, only the span
};

// Takes the tokens that the grammar finds, as views into the line, and makes operands of them.
// It orders operators on a stack of its own, so the grammar needs no recursion and no input can overflow it.
// Each step returns false if it has found a problem. The first problem is the one that is kept.
class OperandBuilder {
public:
    explicit OperandBuilder(std::string_view line) : line_{line} {}

    bool number(std::string_view token);
    bool name(std::string_view token);
    bool here(std::string_view token);
    bool characters(std::string_view token);
    bool byte(std::string_view token);
    bool prefix(std::string_view token);
    bool infix(std::string_view token);
    bool open_bracket(std::string_view token);
    bool close_bracket(std::string_view token);
    bool end_expression(std::string_view whole);

    // These tell more about the expression that has just ended.
    bool substituted(std::string_view whole);
    bool pooled(std::string_view whole);

    bool string(std::string_view token);
    bool token(std::string_view token);

    // These fail. `rest` is the line from where the grammar got stuck.
    bool expected(std::string_view what, std::string_view rest);
    bool unclosed_string(std::string_view rest);
    bool left_over(std::string_view rest);

    std::vector<Operand>& operands() { return operands_; }
    std::optional<Problem>& problem() { return problem_; }

private:
    struct Pending {
        Op op;  // of a bracket, what applies to its content
        int precedence;
        Span span;
    };

    bool fail(std::string_view part, std::string message);
    bool add_term(Op op, std::string_view token, std::int64_t value = 0);
    bool add_plain(Operand::Form form, std::string_view token);
    void apply_pending(int least_precedence);

    std::string_view line_;
    std::vector<Term> terms_;
    std::vector<Pending> pending_;
    std::size_t open_brackets_ = 0;
    std::size_t open_signs_ = 0;
    std::vector<Operand> operands_;
    std::optional<Problem> problem_;
};

}  // namespace s305::assembler::prosa
