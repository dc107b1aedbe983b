#include "assembler/prosa/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "assembler/characters.hpp"
#include "assembler/error_log.hpp"
#include "assembler/floating.hpp"
#include "assembler/prosa/grammar.hpp"
#include "assembler/prosa/strings.hpp"
#include "isa/instructions.hpp"
#include "isa/org_calls.hpp"
#include "isa/spelling.hpp"
#include "isa/text_code.hpp"

namespace s305::assembler::prosa {
namespace {

using Form = Operand::Form;
using Outcome = std::optional<Problem>;

// Returns whether it was a minus.
bool take_sign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    return negative;
}

Decimal decimal_of(std::string_view text) {
    // Beyond the digits that a line can hold, so a larger exponent gives the same result.
    constexpr std::int64_t huge_exponent = 100'000'000;
    Decimal number{.negative = take_sign(text)};
    const std::size_t exponent_at = text.find_first_of("Ee");
    if (exponent_at != std::string_view::npos) {
        std::string_view exponent = text.substr(exponent_at + 1);
        const bool negative = take_sign(exponent);
        for (const char digit : exponent) {
            number.exponent = std::min(number.exponent * 10 + (digit - '0'), huge_exponent);
        }
        number.exponent *= negative ? -1 : 1;
    }
    number.digits = text.substr(0, exponent_at);
    if (const std::size_t point = number.digits.find('.'); point != std::string::npos) {
        number.digits.erase(point, 1);
        number.exponent -= static_cast<std::int64_t>(number.digits.size() - point);
    }
    return number;
}

WordPattern with_address(std::uint32_t bits, Role role, Operand operand) {
    Field field = Field::address;
    if (operand.form == Form::pooled) {
        field = Field::pooled_word;
    } else if (operand.form == Form::pooled_address) {
        field = Field::pooled_address;
    }
    return {bits | (operand.form == Form::substituted ? substitute_flag : 0), role, field,
            std::move(operand.expression)};
}

std::string usage_of(const OrgCall& call) {
    std::string usage = fmt::format("MA {}", call.name);
    for (unsigned index = 0; index < call.parameter_count(); ++index) {
        usage += fmt::format("{}{}", index == 0 ? " = " : ", ", call.parameters.at(index));
    }
    return usage;
}

std::string unknown_call_message(std::string_view name) {
    std::vector<std::string_view> names(org_calls.size());
    std::transform(org_calls.begin(), org_calls.end(), names.begin(),
                   [](const OrgCall& call) { return call.name; });
    return "unknown ORG call " + in_quotes(name) + Speller::suggestion(name, names);
}

// Gives the operands the meaning that their operation has for them.
class StatementMaker {
public:
    StatementMaker(std::string_view line, const LineHead& head, std::vector<Operand>& operands,
                   Statement& statement)
        : line_{line}, head_{head}, operands_{operands}, statement_{statement} {}

    Outcome make() {
        switch (head_.operation.syntax) {
        case Syntax::instruction:
            return instruction();
        case Syntax::call:
            return call();
        case Syntax::expression:
            statement_.value = std::move(operands_.front().expression);
            return std::nullopt;
        case Syntax::numbers:
            return each(&StatementMaker::number);
        case Syntax::octals:
            return each(&StatementMaker::octal);
        case Syntax::floats:
            return each(&StatementMaker::floating);
        case Syntax::text:
        case Syntax::chars:
            return each(&StatementMaker::text);
        case Syntax::bytes:
            return each(&StatementMaker::bytes);
        case Syntax::program_name:
            return each(&StatementMaker::program_name);
        case Syntax::file_name:
            return each(&StatementMaker::file_name);
        default:
            return each(&StatementMaker::part);
        }
    }

private:
    Outcome each(Outcome (StatementMaker::*step)(Operand&)) {
        for (Operand& operand : operands_) {
            if (auto problem = (this->*step)(operand)) {
                return problem;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::string_view text_of(const Operand& operand) const {
        return operand.expression.span.in(line_);
    }
    void add(Word word, Role role = Role::data) { statement_.words.push_back({word.value(), role}); }

    Outcome instruction() {
        const std::uint32_t bits = head_.operation.opcode | head_.flags;
        if (operands_.size() > 1) {
            return Problem{operands_[1].expression.span, "an instruction takes one operand"};
        }
        if (operands_.empty()) {
            add(Word{bits}, Role::instruction);
        } else {
            statement_.words.push_back(with_address(bits, Role::instruction, std::move(operands_.front())));
        }
        return std::nullopt;
    }

    Outcome call() {
        const Span name = operands_.front().expression.span;
        const OrgCall* call = find_org_call(upper_case(name.in(line_)));
        if (call == nullptr) {
            return Problem{name, unknown_call_message(name.in(line_))};
        }
        const std::size_t given = operands_.size() - 1;
        const unsigned wanted = call->parameter_count();
        const bool first_left_out = call->first_is_optional() && given + 1 == wanted;
        if (given != wanted && !first_left_out) {
            const std::string fewer = call->first_is_optional() ? fmt::format("{} or ", wanted - 1) : "";
            return Problem{name, fmt::format("{} takes {}{}, not {}: {}", call->name, fewer,
                                             counted(static_cast<std::int64_t>(wanted), "parameter"), given,
                                             usage_of(*call))};
        }
        constexpr Word enter_org = instruction_word(opcode_named("UNT"), org_vector, substitute_flag);
        add(enter_org, Role::instruction);
        add(instruction_word(call->word_count(), Address{call->number}));
        if (first_left_out) {
            add(Word{});
        }
        for (std::size_t index = 1; index <= given; ++index) {
            statement_.words.push_back(with_address(0, Role::data, std::move(operands_[index])));
        }
        if (call->kind == CallKind::transfer) {
            add(Word{});
        }
        return std::nullopt;
    }

    Outcome number(Operand& operand) {
        statement_.words.push_back({0, Role::data, Field::word, std::move(operand.expression)});
        return std::nullopt;
    }

    Outcome octal(Operand& operand) {
        const Span span = operand.expression.span;
        std::string_view digits = text_of(operand);
        const bool negative = take_sign(digits);
        std::int64_t value = 0;
        const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 8);
        if (end != digits.data() + digits.size()) {
            return Problem{span,
                           in_quotes(text_of(operand)) + " is no octal number: OZ takes the digits 0 to 7"};
        }
        if (error != std::errc{} || value > (negative ? 1 << 23 : Word::mask)) {
            return Problem{
                span, in_quotes(text_of(operand)) + " does not fit a word (octal -40000000 to 77777777)"};
        }
        add(Word{negative ? -value : value});
        return std::nullopt;
    }

    Outcome floating(Operand& operand) {
        const auto words = floating_words(decimal_of(text_of(operand)));
        if (!words) {
            return Problem{operand.expression.span,
                           "overflow: " + in_quotes(text_of(operand)) +
                               " is too large for GK, whose limit is about 5.45E2465"};
        }
        add(words->front());
        add(words->back());
        return std::nullopt;
    }

    Outcome text(Operand& operand) {
        auto result = six_bit_codes(line_, operand.expression.span);
        if (auto* problem = std::get_if<Problem>(&result)) {
            return std::move(*problem);
        }
        auto& codes = std::get<std::vector<Teilwort>>(result);
        if (head_.operation.syntax == Syntax::text) {
            codes.push_back(end_mark);
        }
        codes.resize((codes.size() + teilworte_per_word - 1) / teilworte_per_word * teilworte_per_word);
        for (std::size_t at = 0; at < codes.size(); at += teilworte_per_word) {
            add(word_of_teilworte(codes[at].value(), codes[at + 1].value(), codes[at + 2].value(),
                                  codes[at + 3].value()));
        }
        return std::nullopt;
    }

    Outcome bytes(Operand& operand) {
        if (operand.form != Form::string) {
            statement_.words.push_back({0, Role::data, Field::byte, std::move(operand.expression)});
            return std::nullopt;
        }
        auto result = bytes_of(line_, operand.expression.span);
        if (auto* problem = std::get_if<Problem>(&result)) {
            return std::move(*problem);
        }
        for (const char byte : std::get<std::string>(result)) {
            add(Word{static_cast<unsigned char>(byte)});
        }
        return std::nullopt;
    }

    // The ORG knows a program by one word of text. A string is kept whole, so that any object can be written
    // down.
    Outcome program_name(Operand& operand) {
        if (operand.form != Form::string) {
            if (text_of(operand).find('_') != std::string_view::npos) {
                return Problem{operand.expression.span, "a program's name has only letters and digits"};
            }
            statement_.text = upper_case(text_of(operand).substr(0, teilworte_per_word));
            return std::nullopt;
        }
        auto result = bytes_of(line_, operand.expression.span, Bytes::upper_case);
        if (auto* problem = std::get_if<Problem>(&result)) {
            return std::move(*problem);
        }
        statement_.text = std::get<std::string>(std::move(result));
        return std::nullopt;
    }

    // A path has no escapes.
    Outcome file_name(Operand& operand) {
        statement_.text = text_of(operand).substr(1, text_of(operand).size() - 2);
        if (statement_.text.empty()) {
            return Problem{operand.expression.span, "the file's name is empty"};
        }
        return part(operand);
    }

    Outcome part(Operand& operand) {
        statement_.parts.push_back(span_of(trimmed(text_of(operand)), line_));
        return std::nullopt;
    }

    std::string_view line_;
    const LineHead& head_;
    std::vector<Operand>& operands_;
    Statement& statement_;
};

}  // namespace

std::variant<Statement, Problem> parse_statement(std::string_view line, const LineHead& head) {
    OperandBuilder builder{line};
    read_operands(head.operation.syntax, head.operands.in(line), builder);
    if (builder.problem()) {
        return std::move(*builder.problem());
    }
    Statement statement;
    if (auto problem = StatementMaker{line, head, builder.operands(), statement}.make()) {
        return std::move(*problem);
    }
    return statement;
}

std::variant<Expression, Problem> parse_expression(std::string_view text) {
    OperandBuilder builder{text};
    read_operands(Syntax::expression, trimmed(text), builder);
    if (builder.problem()) {
        return std::move(*builder.problem());
    }
    return std::move(builder.operands().front().expression);
}

}  // namespace s305::assembler::prosa
