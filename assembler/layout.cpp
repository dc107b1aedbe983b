#include "assembler/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "isa/org_calls.hpp"

namespace s305::assembler {
namespace {

constexpr std::int64_t first_org_cell = first_program_cell.value();
constexpr std::int64_t last_org_cell = last_program_cell.value();
constexpr std::int64_t free_core = last_org_cell - first_org_cell + 1;
// A program that is too large is still checked for other errors, but not without end.
constexpr std::size_t most_words_checked = std::size_t{16} * core_size;

}  // namespace

std::optional<Value> Layout::here() const {
    return lost_ ? std::nullopt : std::optional{Value{next_cell_, program_.placement == Placement::relative}};
}

std::int64_t Layout::end_of_room() const {
    return program_.placement == Placement::relative ? free_core : core_size;
}

std::optional<std::int64_t> Layout::number_for(std::string_view directive, Expression expression,
                                               const Site& site) {
    const Formula formula = evaluator_.bind(std::move(expression), site, here());
    const auto value = evaluator_.value_of(formula, directive);
    if (value && value->relative) {
        errors_.add(formula.place(),
                    fmt::format("{} needs an absolute value, and this one is relative", directive));
        return std::nullopt;
    }
    return value ? std::optional{value->number} : std::nullopt;
}

std::optional<std::int64_t> Layout::count_for(std::string_view directive, Expression expression,
                                              const Site& site) {
    const Place place{site.line, expression.span};
    const auto count = number_for(directive, std::move(expression), site);
    if (count && *count < 0) {
        errors_.add(place, fmt::format("the count of {} must not be negative, and is {}", directive, *count));
        return std::nullopt;
    }
    return count;
}

void Layout::report_no_room(Place place) {
    lost_ = true;
    if (program_.placement == Placement::relative) {
        errors_.add(place, fmt::format("the program is too large: with its pool it must fit the free core, a "
                                       "limit of {} words (cells {} to {})",
                                       free_core, first_org_cell, last_org_cell));
    } else {
        errors_.add(place,
                    fmt::format("the program does not fit the core: it runs past the limit of cell {}",
                                program_.placement == Placement::bare ? core_size - 1 : last_org_cell));
    }
}

std::optional<std::size_t> Layout::add_word(Word bits, Role role, Place made_by, LineId listed_under) {
    if (!lost_ && next_cell_ >= end_of_room()) {
        report_no_room(made_by);
    }
    if (++words_asked_for_ > most_words_checked && errors_.count() > 0) {
        errors_.stop();
    }
    if (lost_) {
        return std::nullopt;
    }
    const Address cell{next_cell_++};
    occupants_.resize(std::max<std::size_t>(occupants_.size(), next_cell_));
    std::uint16_t& occupant = occupants_[cell.value()];
    if (occupant != 0) {
        // One error for a whole run of such cells.
        if (!std::exchange(clashing_, true)) {
            errors_.add({made_by, fmt::format("two words for cell {}", cell.value()),
                         Note{program_.words[occupant - 1].made_by, "the first one is made here"}});
        }
        return std::nullopt;
    }
    clashing_ = false;
    program_.words.push_back({cell, {bits}, role, made_by, listed_under});
    occupant = static_cast<std::uint16_t>(program_.words.size());
    return program_.words.size() - 1;
}

void Layout::fill(std::optional<std::size_t> word, std::optional<Filling> filling) {
    if (word && filling) {
        Filling& content = program_.words[*word].content;
        content = {Word{content.bits.value() | filling->bits.value()}, filling->relocation};
    }
}

void Layout::add_words(std::vector<WordPattern> patterns, const Site& site, Span operation) {
    const std::optional<Value> first = here();
    for (WordPattern& pattern : patterns) {
        const auto word = add_word(Word{pattern.bits}, pattern.role, {site.line, operation}, site.line);
        if (pattern.field == Field::none) {
            continue;
        }
        Formula formula = evaluator_.bind(std::move(pattern.operand), site, first);
        if (pattern.field == Field::pooled_word || pattern.field == Field::pooled_address) {
            pool_.add(std::move(formula), pattern.field, word);
        } else if (evaluator_.is_ready(formula)) {
            fill(word, evaluator_.filling_of(formula, pattern.field));
        } else {
            evaluator_.count_as_waiting(formula);
            gaps_.push_back({std::move(formula), pattern.field, word});
        }
    }
}

void Layout::reserve(Expression count, const Site& site, Span operation) {
    const std::int64_t words = count_for(".res", std::move(count), site).value_or(0);
    for (std::int64_t made = 0; made < words && !lost_; ++made) {
        add_word(Word{}, Role::reserved, {site.line, operation}, site.line);
    }
}

void Layout::place_pool(LineId line) {
    place_cells(pool_.close(), line);
}

void Layout::place_cells(const std::vector<std::size_t>& literals, LineId listed_under) {
    pooled_words_.resize(pool_.literals().size());
    for (const std::size_t literal : literals) {
        const Place first_use = pool_.literals()[literal].formula.place();
        pooled_words_[literal] = add_word(Word{}, Role::pooled, first_use, listed_under);
    }
}

bool Layout::become_absolute(std::string_view directive, Place operation, std::int64_t first_cell) {
    if (program_.placement != Placement::relative) {
        return true;
    }
    if (!program_.words.empty()) {
        errors_.add({operation, fmt::format("the first {} must come before the first word", directive),
                     Note{program_.words.front().made_by, "the first word is made here"}});
        return false;
    }
    program_.placement = Placement::absolute;
    evaluator_.anchor(first_cell);
    return true;
}

void Layout::set_origin(std::optional<Expression> cell, const Site& site, Span operation) {
    const Place place{site.line, cell ? cell->span : operation};
    if (!program_.words.empty() && !become_absolute(".origin", {site.line, operation}, 0)) {
        return;
    }
    auto number = cell ? number_for(".origin", std::move(*cell), site) : std::nullopt;
    if (number && (*number < 0 || *number >= core_size)) {
        errors_.add(place,
                    fmt::format("there is no cell {}; the core has cells 0 to {}", *number, core_size - 1));
        number.reset();
    }
    next_cell_ = number.value_or(0);
    become_absolute(".origin", {site.line, operation}, next_cell_);
    lost_ = !number;
    clashing_ = false;
}

void Layout::set_bare(Place operation) {
    if (become_absolute(".bare", operation, 0)) {
        program_.placement = Placement::bare;
    }
}

bool Layout::is_first(std::optional<Place>& first, std::string_view directive, Place operation) {
    if (first) {
        errors_.add({operation, fmt::format("the program already has a {}", directive),
                     Note{*first, "first given here"}});
        return false;
    }
    first = operation;
    return true;
}

void Layout::set_name(std::string name, Place operation) {
    if (is_first(named_at_, ".name", operation)) {
        program_.name = std::move(name);
    }
}

void Layout::set_start(Expression cell, const Site& site, Span operation) {
    if (is_first(started_at_, ".start", {site.line, operation})) {
        start_ = evaluator_.bind(std::move(cell), site, here());
    }
}

// Behind the highest word it can meet no other. Where that leaves no room, it follows the last one written.
void Layout::place_last_pool(LineId last_line) {
    const std::vector<std::size_t> literals = pool_.close();
    const std::size_t end = program_.placement == Placement::absolute ? last_org_cell + 1 : end_of_room();
    if (occupants_.size() + literals.size() <= end) {
        next_cell_ = static_cast<std::int64_t>(occupants_.size());
    }
    place_cells(literals, last_line);
}

void Layout::fill_pools() {
    const std::vector<Literal>& literals = pool_.literals();
    const bool relative = program_.placement == Placement::relative;
    for (std::size_t index = 0; index < literals.size(); ++index) {
        fill(pooled_words_[index], literals[index].content);
        if (const auto word = pooled_words_[literals[index].owner]) {
            fill(literals[index].user, Filling{address_word(program_.words[*word].cell),
                                               relative ? Relocation::address : Relocation::none});
        }
    }
}

void Layout::check_org_cells() {
    // Running off the core has been reported, and those words passed the ORG's limit on their way.
    const std::int64_t last = lost_ ? core_size : last_org_cell;
    const auto outside =
        std::find_if(program_.words.begin(), program_.words.end(), [last](const PlacedWord& word) {
            return word.cell < first_program_cell || word.cell.value() > last;
        });
    if (program_.placement == Placement::absolute && outside != program_.words.end()) {
        errors_.add(
            outside->made_by,
            fmt::format("cell {} is outside the free core: under the ORG the limit is cells {} to {}; a "
                        "program with .bare may use all",
                        outside->cell.value(), first_org_cell, last_org_cell));
    }
}

void Layout::find_start() {
    if (!start_) {
        program_.start = program_.words.empty() ? Address{} : program_.words.front().cell;
        return;
    }
    const auto start = evaluator_.value_of(*start_);
    if (!start) {
        return;
    }
    if (program_.placement == Placement::relative && !start->relative) {
        errors_.add(start_->place(), "a relative program must start at a relative address, such as a label");
    } else if (start->number < 0 || start->number >= core_size) {
        errors_.add(start_->place(),
                    fmt::format("the start, {}, is outside 0 to {}", start->number, core_size - 1));
    }
    program_.start = Address{start->number};
}

void Layout::finish(LineId last_line) {
    evaluator_.settle_all();
    pool_.evaluate_all();
    place_last_pool(last_line);
    fill_pools();
    for (const Gap& gap : gaps_) {
        fill(gap.word, evaluator_.filling_of(gap.formula, gap.field));
    }
    check_org_cells();
    find_start();
    if (program_.words.empty() && errors_.count() == 0) {
        errors_.add({0, {}}, "the program has no words");
    }
}

}  // namespace s305::assembler
