#include "assembler/image_builder.hpp"

#include <algorithm>
#include <map>

#include "assembler/characters.hpp"
#include "isa/text_code.hpp"

namespace s305::assembler {
namespace {

// In characters. An image's lines are there to be shown.
constexpr std::size_t longest_kept_line = 1000;

std::string name_from_file(std::string_view path) {
    path.remove_prefix(path.rfind('/') + 1);
    path = path.substr(0, path.rfind('.'));
    std::vector<Teilwort> codes;
    while (!path.empty()) {
        append_codes(take_character(path), codes);
    }
    std::string name;
    for (const Teilwort code : codes) {
        const std::string_view character = character_of(code);
        if (name.size() < teilworte_per_word &&
            (is_letter(character.front()) || is_digit(character.front()))) {
            name += character;
        }
    }
    return name.empty() ? "PROG" : name;
}

// Puts the lines that made words, and the macro uses that led to them, into the image. Returns where each
// went.
std::map<LineId, std::uint32_t> keep_lines(const Program& program, const SourceLines& lines, Image& image) {
    std::map<LineId, std::uint32_t> kept;
    for (const PlacedWord& word : program.words) {
        LineId line = word.made_by.line;
        while (kept.try_emplace(line).second && lines.route_of(line).by == Route::By::macro) {
            line = lines.route_of(line).from;
        }
    }
    for (auto& [id, index] : kept) {
        index = static_cast<std::uint32_t>(image.lines.size());
        const Route& route = lines.route_of(id);
        image.lines.push_back(
            {lines[id].file, lines[id].number, printable(lines[id].text, longest_kept_line),
             route.by == Route::By::macro ? static_cast<std::int32_t>(kept.at(route.from)) : -1});
    }
    return kept;
}

}  // namespace

std::vector<PublicSymbol> public_symbols(const SymbolTable& symbols, const Evaluator& evaluator) {
    std::vector<PublicSymbol> all;
    for (SymbolId id = 0; id < symbols.size(); ++id) {
        auto name = symbols[id].is_defined() ? symbols.public_name(id) : std::nullopt;
        if (name) {
            const Value value = evaluator.anchored(symbols[id].value);
            all.push_back({{std::move(*name), value.number, value.relative, symbols[id].is_label}, id});
        }
    }
    std::stable_sort(all.begin(), all.end(), [](const PublicSymbol& left, const PublicSymbol& right) {
        return left.symbol.name < right.symbol.name;
    });
    // Local names that have no owner can be alike.
    const auto same_name = [](const PublicSymbol& left, const PublicSymbol& right) {
        return left.symbol.name == right.symbol.name;
    };
    all.erase(std::unique(all.begin(), all.end(), same_name), all.end());
    return all;
}

Image build_image(const Program& program, const SourceLines& lines,
                  const std::vector<PublicSymbol>& symbols) {
    Image image{.name = program.name.value_or(name_from_file(lines.files().front()->name)),
                .placement = program.placement,
                .start = program.start};
    const auto kept = keep_lines(program, lines, image);
    for (const PlacedWord& word : program.words) {
        image.words.push_back({word.cell, word.content.bits, word.content.relocation,
                               word.role == Role::instruction, kept.at(word.made_by.line)});
    }
    std::sort(image.words.begin(), image.words.end(),
              [](const ImageWord& left, const ImageWord& right) { return left.cell < right.cell; });
    image.symbols.reserve(symbols.size());
    for (const PublicSymbol& entry : symbols) {
        image.symbols.push_back(entry.symbol);
    }
    for (const SourceFile* file : lines.files()) {
        image.files.push_back(file->name);
    }
    return image;
}

}  // namespace s305::assembler
