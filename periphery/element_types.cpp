#include "periphery/element_types.hpp"

#include <algorithm>

#include "periphery/process/alarm_unit.hpp"
#include "periphery/standard/card_reader.hpp"
#include "periphery/standard/clock.hpp"
#include "periphery/standard/line_printer.hpp"
#include "periphery/standard/tape_punch.hpp"
#include "periphery/standard/tape_reader.hpp"
#include "periphery/standard/typewriter.hpp"

namespace s305 {
namespace {

template <class Type>
constexpr ElementType row(std::string_view name, int standard_channel, std::string_view meaning) {
    return {
        name, standard_channel, meaning, Type::keys,
        [](const ElementSetup& setup) -> std::unique_ptr<Element> { return std::make_unique<Type>(setup); }};
}

constexpr std::array types{
    row<AlarmUnit>("alarm", 0, "the alarm unit"),
    row<Typewriter>("typewriter", 1, "the operator's typewriter"),
    row<TapeReader>("tape-reader", 2, "the paper tape reader"),
    row<TapePunch>("tape-punch", 3, "the paper tape punch"),
    row<CardReader>("card-reader", 4, "the card reader"),
    row<CardPunch>("card-punch", 5, "the card punch"),
    row<Printer>("printer", 6, "the line printer"),
    row<Clock>("clock", 7, "the digital clock"),
};

}  // namespace

std::span<const ElementType> element_types() {
    return types;
}

const ElementType* find_element_type(std::string_view name) {
    const auto* type = std::ranges::find(types, name, &ElementType::name);
    return type == types.end() ? nullptr : type;
}

}  // namespace s305
