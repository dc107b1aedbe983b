#include "assembler/prosa/reader.hpp"

#include <algorithm>
#include <memory>

#include "assembler/characters.hpp"
#include "assembler/prosa/blocks.hpp"
#include "assembler/prosa/line_stream.hpp"
#include "assembler/prosa/macro_table.hpp"
#include "assembler/prosa/parser.hpp"

namespace s305::assembler::prosa {
namespace {

class Reader {
public:
    Reader(IncludeReader& includes, Workspace& work) : includes_{includes}, work_{work} {}

    void read(const SourceFile& source) {
        stream_.open_main(source);
        enter_source(false);
        while (!sources_.empty() && !work_.errors.stopped()) {
            if (!next_line()) {
                leave_source();
            } else if (blocks_.reading() == Reading::assembled) {
                assemble_line();
            } else {
                skip_line();
            }
        }
    }

private:
    // An open file or macro.
    struct Source {
        bool is_macro = false;
        ScopeId scope = global_scope;
    };

    bool next_line() {
        const auto line = stream_.next();
        if (line) {
            line_ = *line;
            text_ = work_.lines[line_].plain;
            head_ = read_head(text_, is_macro_);
        }
        return line.has_value();
    }

    ScopeId& scope() { return sources_.back().scope; }
    Site site() { return {line_, scope(), stream_.borrowed()}; }
    [[nodiscard]] Place operation() const { return {line_, head_.word}; }
    void report(Problem problem) { work_.errors.add({line_, problem.span}, std::move(problem.message)); }

    void enter_source(bool is_macro) {
        sources_.push_back(
            {is_macro, is_macro ? work_.symbols.open_inner_scope(scope()) : work_.symbols.open_scope({})});
        blocks_.enter_source();
    }

    void leave_source() {
        if (!work_.errors.stopped()) {
            blocks_.leave_source();
            stream_.close();
            sources_.pop_back();
        }
    }

    // A macro's use and a turn of a repetition keep their scope, whatever they define.
    void end_label_scope(std::optional<SymbolId> next_owner) {
        if (!sources_.back().is_macro && !blocks_.in_repeat()) {
            scope() = work_.symbols.open_scope(next_owner);
        }
    }

    void define_label() {
        if (head_.label.empty()) {
            return;
        }
        const SymbolId label = work_.evaluator.define_label(site(), head_.label, work_.layout.here());
        if (!is_local(head_.label.in(text_))) {
            end_label_scope(label);
        }
    }

    // None if the line has an error, which is reported.
    std::optional<Statement> parse() {
        const auto* control = std::find_if(text_.begin(), text_.end(), [](char byte) {
            return is_control(static_cast<unsigned char>(byte));
        });
        if (control != text_.end()) {
            const std::string_view character{control, 1};
            report({span_of(character, text_),
                    "a source cannot hold the control character " + describe_character(character)});
            return std::nullopt;
        }
        auto parsed = head_.problem ? *head_.problem : parse_statement(text_, head_);
        if (auto* problem = std::get_if<Problem>(&parsed)) {
            report(std::move(*problem));
            return std::nullopt;
        }
        return std::get<Statement>(std::move(parsed));
    }

    void assemble_line() {
        std::optional<Statement> statement = parse();
        const Kind kind = head_.operation.kind;
        if (kind == Kind::definition) {
            return define_name(std::move(statement));
        }
        if (kind == Kind::origin) {
            // First, so that its label names the new place.
            work_.layout.set_origin(statement ? std::optional{std::move(statement->value)} : std::nullopt,
                                    site(), head_.word);
        }
        define_label();
        if (follow_structure(statement)) {
            return;
        }
        if (statement) {
            carry_out(*statement);
        } else if (kind == Kind::include) {
            work_.errors.note_unread_source();
        } else if (kind == Kind::words) {
            // It still takes about the room it was meant to, which also bounds the work spent on such lines.
            const std::string_view operands = head_.operands.in(text_);
            const std::size_t words = 1 + std::count(operands.begin(), operands.end(), ',');
            work_.layout.add_words(std::vector<WordPattern>(words), site(), head_.word);
        }
    }

    void skip_line() {
        const Kind kind = head_.operation.kind;
        if (blocks_.reading() == Reading::doubtful && !head_.label.empty()) {
            work_.evaluator.excuse(site(), head_.label);
        }
        if (blocks_.reading() == Reading::doubtful && (kind == Kind::include || kind == Kind::macro)) {
            work_.errors.note_unread_source();
        }
        std::optional<Statement> none;
        // An `.else` or an end can bring the line itself back into what is assembled.
        if (follow_structure(none) && blocks_.reading() == Reading::assembled && kind != Kind::macro) {
            parse();
            define_label();
        }
    }

    // Blocks are followed in spite of errors and in skipped lines, to find where they end.
    bool follow_structure(std::optional<Statement>& statement) {
        switch (head_.operation.kind) {
        case Kind::condition:
            blocks_.open(Kind::condition, operation(),
                         statement ? work_.layout.number_for(".if", std::move(statement->value), site())
                                   : std::nullopt);
            return true;
        case Kind::otherwise:
            blocks_.turn_to_else(operation());
            return true;
        case Kind::end_condition:
            if (blocks_.match(Kind::condition, ".endif", operation()) != nullptr) {
                blocks_.close();
            }
            return true;
        case Kind::repeat:
            open_repeat(statement ? work_.layout.count_for(".repeat", std::move(statement->value), site())
                                  : std::nullopt);
            return true;
        case Kind::end_repeat:
            end_turn();
            return true;
        case Kind::macro:
            define_macro(statement);
            return true;
        case Kind::end_macro:
            if (!stream_.gave_end_of_macro()) {
                work_.errors.add(operation(), "this .endm has no .macro");
            }
            return true;
        default:
            return false;
        }
    }

    void carry_out(Statement& statement) {
        Layout& layout = work_.layout;
        switch (head_.operation.kind) {
        case Kind::words:
            return layout.add_words(std::move(statement.words), site(), head_.word);
        case Kind::reserve:
            return layout.reserve(std::move(statement.value), site(), head_.word);
        case Kind::pool:
            return layout.place_pool(line_);
        case Kind::name:
            return layout.set_name(std::move(statement.text), operation());
        case Kind::start:
            return layout.set_start(std::move(statement.value), site(), head_.word);
        case Kind::bare:
            return layout.set_bare(operation());
        case Kind::include:
            return include(statement.text, {line_, statement.parts.front()});
        case Kind::macro_use:
            return use_macro(statement.parts);
        default:
            return;
        }
    }

    void define_name(std::optional<Statement> statement) {
        std::optional<Formula> formula;
        if (statement) {
            formula = work_.evaluator.bind(std::move(statement->value), site(), work_.layout.here());
        }
        work_.evaluator.define_name(site(), head_.label, std::move(formula));
    }

    void include(const std::string& name, Place place) {
        const auto found = includes_.read(name, *work_.lines.files()[work_.lines[line_].file]);
        if (const auto* problem = std::get_if<std::string>(&found)) {
            constexpr std::size_t longest_reason = 1000;
            work_.errors.add(place, printable(*problem, longest_reason));
            return work_.errors.note_unread_source();
        }
        end_label_scope(std::nullopt);
        if (stream_.open_include(*std::get<const SourceFile*>(found), place)) {
            enter_source(false);
        }
    }

    void open_repeat(std::optional<std::int64_t> turns) {
        Block& block = blocks_.open(Kind::repeat, operation(), turns);
        block.turns_left = turns.value_or(0);
        block.body = stream_.mark();
        block.outer_scope = scope();
        scope() = work_.symbols.open_inner_scope(block.outer_scope);
    }

    void end_turn() {
        Block* block = blocks_.match(Kind::repeat, ".endr", operation());
        if (block == nullptr) {
            return;
        }
        const bool is_empty = work_.lines[line_].number == work_.lines[block->opened_at.line].number + 1;
        if (!is_empty) {
            stream_.discount_line();
        }
        if (--block->turns_left <= 0) {
            scope() = block->outer_scope;
            return blocks_.close();
        }
        if (work_.lines[line_].repeated && head_.label.empty() && work_.errors.count() == 0) {
            work_.lines.drop_last();
        }
        stream_.rewind(block->body);
        scope() = work_.symbols.open_inner_scope(block->outer_scope);
    }

    // Reads up to the matching `.endm`. Returns false if the file or macro ends first.
    bool pass_macro_body() {
        for (std::size_t depth = 1; next_line();) {
            depth += head_.operation.kind == Kind::macro ? 1 : 0;
            if (head_.operation.kind == Kind::end_macro && --depth == 0) {
                return true;
            }
        }
        return false;
    }

    void define_macro(const std::optional<Statement>& heading) {
        const Place opening = operation();
        const Span name = span_of(leading_word(head_.operands.in(text_)), text_);
        if (!pass_macro_body()) {
            if (!work_.errors.stopped()) {
                work_.errors.add(opening, "this .macro is not closed: its .endm is missing");
            }
            return work_.errors.note_unread_source();
        }
        if (blocks_.reading() != Reading::assembled) {
            return;
        }
        const bool ends_in_label = parse() && !head_.label.empty();
        if (name.empty()) {
            return work_.errors.note_unread_source();
        }
        macros_->define({.name = {opening.line, name},
                         .first_line = opening.line + 1,
                         .end_line = line_ + (ends_in_label ? 1 : 0),
                         .ends_in_label = ends_in_label,
                         .broken = !heading},
                        heading ? std::span{heading->parts}.subspan(1) : std::span<const Span>{});
    }

    void use_macro(const std::vector<Span>& parts) {
        const Macro* macro = macros_->find(head_.word.in(text_));
        if (macro == nullptr) {
            macros_->report_unknown(head_, line_);
            if (head_.label.empty() && parts.empty()) {
                // It may be a label that lacks its colon.
                work_.evaluator.excuse(site(), head_.word);
            }
            return;
        }
        if (macro->broken || !macros_->takes(*macro, parts.size(), operation())) {
            return;
        }
        std::vector<Argument> arguments;
        arguments.reserve(parts.size());
        for (const Span part : parts) {
            arguments.push_back(argument_at(text_, part, site()));
        }
        if (stream_.open_macro(*macro, std::move(arguments), operation())) {
            enter_source(true);
        }
    }

    IncludeReader& includes_;
    Workspace& work_;
    LineStream stream_{work_.lines, work_.errors};
    Blocks blocks_{work_.errors};
    std::shared_ptr<MacroTable> macros_ = std::make_shared<MacroTable>(work_.lines, work_.errors, includes_);
    std::function<bool(std::string_view)> is_macro_ = [this](std::string_view name) {
        return macros_->find(name) != nullptr;
    };
    std::vector<Source> sources_;

    // The line in hand.
    LineId line_ = 0;
    std::string_view text_;
    LineHead head_;
};

}  // namespace

void read_program(const SourceFile& source, IncludeReader& includes, Workspace& work) {
    Reader{includes, work}.read(source);
}

}  // namespace s305::assembler::prosa
