#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/evaluator.hpp"
#include "assembler/literal_pool.hpp"
#include "isa/image.hpp"

namespace s305::assembler {

struct PlacedWord {
    Address cell;
    Filling content;
    Role role = Role::data;
    Place made_by;        // for a pooled cell, its first use
    LineId listed_under;  // for a pooled cell, the line behind which its pool stands
};

// The program, as far as it has been laid out.
struct Program {
    Placement placement = Placement::relative;
    std::optional<std::string> name;
    Address start;
    std::vector<PlacedWord> words;  // in source order
};

// Gives cells to the statements of a source, in any dialect, and fills them once their names are known.
class Layout {
public:
    Layout(Evaluator& evaluator, ErrorLog& errors, Sharing foreseen)
        : evaluator_{evaluator}, errors_{errors}, pool_{evaluator, std::move(foreseen)} {}

    // The address of the next word. None once the program has run out of core.
    [[nodiscard]] std::optional<Value> here() const;
    // The value of a directive's operand, which must be absolute and known by now.
    std::optional<std::int64_t> number_for(std::string_view directive, Expression expression,
                                           const Site& site);
    // The same, and not negative.
    std::optional<std::int64_t> count_for(std::string_view directive, Expression expression,
                                          const Site& site);

    // In each of these, `operation` is where an error about the statement as a whole points.
    void add_words(std::vector<WordPattern> patterns, const Site& site, Span operation);
    void reserve(Expression count, const Site& site, Span operation);
    void place_pool(LineId line);
    // `cell` is none if it could not be parsed.
    void set_origin(std::optional<Expression> cell, const Site& site, Span operation);
    void set_bare(Place operation);
    void set_name(std::string name, Place operation);
    void set_start(Expression cell, const Site& site, Span operation);
    void finish(LineId last_line);

    [[nodiscard]] const Program& program() const { return program_; }
    [[nodiscard]] const LiteralPool& pool() const { return pool_; }

private:
    struct Gap {
        Formula formula;
        Field field;
        std::optional<std::size_t> word;
    };

    [[nodiscard]] std::int64_t end_of_room() const;
    std::optional<std::size_t> add_word(Word bits, Role role, Place made_by, LineId listed_under);
    void report_no_room(Place place);
    void fill(std::optional<std::size_t> word, std::optional<Filling> filling);
    bool become_absolute(std::string_view directive, Place operation, std::int64_t first_cell);
    bool is_first(std::optional<Place>& first, std::string_view directive, Place operation);
    void place_cells(const std::vector<std::size_t>& literals, LineId listed_under);
    void place_last_pool(LineId last_line);
    void fill_pools();
    void check_org_cells();
    void find_start();

    Evaluator& evaluator_;
    ErrorLog& errors_;
    LiteralPool pool_;
    Program program_;
    std::int64_t next_cell_ = 0;
    bool lost_ = false;  // an error has left the next cell unknown, until an origin is set
    std::size_t words_asked_for_ = 0;
    std::vector<std::uint16_t> occupants_;  // by cell: 1 + the index of its word, or 0
    bool clashing_ = false;
    std::vector<Gap> gaps_;
    std::vector<std::optional<std::size_t>> pooled_words_;  // by literal
    std::optional<Place> named_at_;
    std::optional<Place> started_at_;
    std::optional<Formula> start_;
};

}  // namespace s305::assembler
