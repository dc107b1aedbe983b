#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "isa/image.hpp"

namespace s305::assembler {

// The labels of a disassembly: the image's own where a program could define them, and made-up ones for the
// other cells that it refers to.
class CellLabels {
public:
    explicit CellLabels(const Image& image);

    // Empty if the cell has none.
    [[nodiscard]] std::string_view at(Address cell) const;
    // An expression for the number, which is relative if `relocated`.
    [[nodiscard]] std::string reference(std::int64_t cell, bool relocated) const;
    [[nodiscard]] std::string address_field(const ImageWord& word) const;

private:
    [[nodiscard]] const ImageWord* word_at(std::int64_t cell) const;
    void adopt(const Symbol& symbol);
    [[nodiscard]] std::set<std::int64_t> cells_referred_to(Address start) const;
    void invent(std::int64_t cell);

    std::span<const ImageWord> words_;
    bool relative_;
    std::map<std::int64_t, std::string> labels_;  // by cell
    std::set<std::string> names_;
};

}  // namespace s305::assembler
