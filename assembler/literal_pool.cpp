#include "assembler/literal_pool.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace s305::assembler {
namespace {

using Key = std::vector<std::int64_t>;

// Equal for literals that are sure to be equal: by value where that is known, else by their terms.
Key key_of(const Literal& literal) {
    Key key{static_cast<std::int64_t>(literal.pool), literal.content ? 1 : 0};
    if (literal.content) {
        key.insert(key.end(), {literal.content->bits.value(), static_cast<int>(literal.content->relocation)});
        return key;
    }
    key.push_back(static_cast<int>(literal.field));
    const std::int64_t here = literal.formula.here.value_or(Value{}).number;
    for (const Term& term : literal.formula.expression.terms) {
        key.insert(key.end(), {static_cast<int>(term.op), term.op == Op::here ? here : term.value});
    }
    return key;
}

}  // namespace

void LiteralPool::add(Formula formula, Field field, std::optional<std::size_t> user) {
    Literal& literal = literals_.emplace_back(Literal{std::move(formula), field, user});
    literal.pool = first_open_;
    if (evaluator_.is_ready(literal.formula)) {
        evaluate(literal);
    } else {
        evaluator_.count_as_waiting(literal.formula);
    }
}

void LiteralPool::evaluate(Literal& literal) {
    if (!std::exchange(literal.evaluated, true)) {
        literal.content = evaluator_.filling_of(literal.formula, literal.field);
        literal.formula.expression.terms = std::vector<Term>{};
    }
}

std::vector<std::size_t> LiteralPool::close() {
    std::vector<std::size_t> owners;
    std::map<Key, std::size_t> cells;
    for (std::size_t index = first_open_; index < literals_.size(); ++index) {
        Literal& literal = literals_[index];
        if (evaluator_.is_ready(literal.formula)) {
            evaluate(literal);
        }
        const bool foreseen =
            index < foreseen_.size() && foreseen_[index] >= first_open_ && foreseen_[index] < index;
        const std::size_t owner = foreseen ? literals_[foreseen_[index]].owner : index;
        literal.owner = cells.try_emplace(key_of(literal), owner).first->second;
        if (literal.owner == index) {
            owners.push_back(index);
        }
    }
    first_open_ = literals_.size();
    return owners;
}

void LiteralPool::evaluate_all() {
    for (Literal& literal : literals_) {
        evaluate(literal);
    }
}

std::optional<Sharing> LiteralPool::better_sharing() const {
    Sharing sharing;
    bool better = false;
    std::map<Key, std::size_t> cells;
    for (std::size_t index = 0; index < first_open_; ++index) {
        const Literal& literal = literals_[index];
        sharing.push_back(literal.content ? cells.try_emplace(key_of(literal), index).first->second
                                          : literal.owner);
        better = better || sharing.back() != literal.owner;
    }
    return better ? std::optional{std::move(sharing)} : std::nullopt;
}

bool LiteralPool::sharing_holds() const {
    return std::all_of(literals_.begin(), literals_.end(), [this](const Literal& literal) {
        return literal.content == literals_[literal.owner].content;
    });
}

}  // namespace s305::assembler
