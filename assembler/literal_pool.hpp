#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "assembler/evaluator.hpp"

namespace s305::assembler {

// An operand that stands for the address of a pooled cell.
struct Literal {
    Formula formula;
    Field field = Field::pooled_word;
    std::optional<std::size_t> user;  // the word whose operand it is, if that found room
    std::size_t owner = 0;            // the first literal that uses the same cell
    std::size_t pool = 0;             // the first literal of the same pool
    bool evaluated = false;
    std::optional<Filling> content;
};

// For each literal of a source, the first one in its pool that turned out to have the same value.
using Sharing = std::vector<std::size_t>;

// Decides which literals share a cell. A pool must be laid out before later names are known, so there equal
// values can go unnoticed. A second assembly, given the `Sharing` that the first one found, makes up for
// that.
class LiteralPool {
public:
    LiteralPool(Evaluator& evaluator, Sharing foreseen)
        : evaluator_{evaluator}, foreseen_{std::move(foreseen)} {}

    void add(Formula formula, Field field, std::optional<std::size_t> user);
    // Ends the pool. Returns the literals that need a cell of their own, in order of first use.
    std::vector<std::size_t> close();
    // When all names are known.
    void evaluate_all();

    [[nodiscard]] const std::vector<Literal>& literals() const { return literals_; }
    // None if no two cells of a pool are equal.
    [[nodiscard]] std::optional<Sharing> better_sharing() const;
    // False if what was foreseen has put different values into one cell.
    [[nodiscard]] bool sharing_holds() const;

private:
    void evaluate(Literal& literal);

    Evaluator& evaluator_;
    Sharing foreseen_;
    std::vector<Literal> literals_;
    std::size_t first_open_ = 0;
};

}  // namespace s305::assembler
