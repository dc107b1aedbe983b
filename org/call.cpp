#include "org/call.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "isa/spelling.hpp"
#include "isa/text_code.hpp"
#include "org/loader.hpp"
#include "periphery/disk/disk.hpp"
#include "periphery/display/text_display.hpp"
#include "periphery/process/kus.hpp"
#include "periphery/process/p1k.hpp"
#include "periphery/serial/serial_line.hpp"
#include "periphery/standard/card_reader.hpp"

namespace s305 {
namespace {

enum class Extent { first_to_last, to_end_mark, card, counters };

struct TransferKind {
    unsigned call;
    std::string_view element_type;
    BlockMode mode;
    Extent extent;
};

constexpr auto transfer_kinds = std::to_array<TransferKind>({
    {call_named("BSEI"), "typewriter", BlockMode::text_in, Extent::first_to_last},
    {call_named("BSAU"), "typewriter", BlockMode::text_out, Extent::to_end_mark},
    {call_named("SDAU"), "printer", BlockMode::text_out, Extent::to_end_mark},
    {call_named("LKEI"), "card-reader", BlockMode::text_in, Extent::card},
    {call_named("LKAU"), "card-punch", BlockMode::text_out, Extent::card},
    {call_named("LSEI"), "tape-reader", BlockMode::bytes_in, Extent::first_to_last},
    {call_named("LSAU"), "tape-punch", BlockMode::bytes_out, Extent::first_to_last},
    {call_named("PLAU"), "plotter", BlockMode::packed_out, Extent::first_to_last},
    {call_named("SEAU"), "line", BlockMode::bytes_out, Extent::first_to_last},
    {call_named("SEEI"), "line", BlockMode::bytes_in, Extent::first_to_last},
    {call_named("BUSF"), "line", BlockMode::bytes_in, Extent::counters},
});

template <class... Values>
void insist(bool holds, fmt::format_string<Values...> complaint, Values&&... values) {
    if (!holds) {
        throw WrongCall{fmt::format(complaint, std::forward<Values>(values)...)};
    }
}

std::int64_t teilworte_to_end_of_core(Address first) {
    return std::int64_t{core_size - first.value()} * teilworte_per_word;
}

std::int64_t words_between(Address first, Address last) {
    insist(first <= last, "wrong address range: LAST ({}) is below FIRST ({})", last.value(), first.value());
    return last.value() - first.value() + 1;
}

void insist_writable(const Core& core, Address first) {
    insist(!core.is_protected(first), "wrong address range: the buffer begins at protected cell {}",
           first.value());
}

void insist_within_core(Address first, std::int64_t words) {
    insist(first.value() + words <= core_size, "wrong address range: {} from cell {} pass the end of core",
           counted(words, "word"), first.value());
}

// Channel 0 means the lowest that suits.
void check_channel(Call& call, const Slots& slots, std::string_view wanted, const auto& suits) {
    const unsigned given = call.parameters[0].value();
    if (given == 0) {
        const auto* lowest =
            std::ranges::find_if(slots, [&](const Slot& slot) { return slot.element && suits(slot); });
        const char* hint = wanted == "plotter" ? "; --plot FILE, or a machine file, adds one" : "";
        insist(lowest != slots.end(), "wrong channel: this machine has no {}{}", wanted,
               wanted.starts_with("line") ? "; a machine file beside the program, or --machine, adds one"
                                          : hint);
        call.parameters[0] = Address{lowest - slots.begin()};
        return;
    }
    insist(given < channel_count, "wrong channel: {} is not from 0 to 15", given);
    const Slot& slot = slots.at(given);
    insist(slot.element != nullptr, "wrong channel: channel {} is empty", given);
    insist(suits(slot), "wrong channel: channel {} has the {}, not a {}", given, slot.type->name, wanted);
}

template <class Type>
bool is_a(const Slot& slot) {
    return dynamic_cast<const Type*>(slot.element.get()) != nullptr;
}

void check_half(Call& call, const Core& core, const Slots& slots) {
    check_channel(call, slots, "KUS or P3", is_a<BufferedElement>);
    const BufferedElement& element = *element_on<BufferedElement>(slots, call.channel());
    insist(element.takes_supplies(), "wrong channel: the P3 on channel {} is ordered, and takes no buffers",
           call.channel().value());
    call.block = {element.is_input() ? BlockMode::bytes_in : BlockMode::bytes_out, call.parameters[1],
                  words_between(call.parameters[1], call.parameters[2])};
    insist(call.block.length < core_size, "wrong address range: a half holds at most {} words",
           core_size - 1);
    if (element.is_input()) {
        insist_writable(core, call.block.first);
    }
}

std::int64_t length_of(const TransferKind& kind, const Core& core, Address first, Address last) {
    const std::int64_t room = teilworte_to_end_of_core(first);
    switch (kind.extent) {
    case Extent::first_to_last:
        return words_between(first, last) * (is_bytes(kind.mode) ? 1 : teilworte_per_word);
    case Extent::card:
        insist(room >= card_columns, "wrong address range: a card from cell {} passes the end of core",
               first.value());
        return card_columns;
    case Extent::counters:
        insist_within_core(first, SerialLine::counter_count);
        return SerialLine::counter_count;
    case Extent::to_end_mark:
        break;
    }
    std::int64_t index = 0;
    while (index < room && core.teilwort(first, index) != end_mark) {
        ++index;
    }
    insist(index < room, "the text at cell {} has no end mark before the end of core", first.value());
    return room;
}

void check_transfer(Call& call, const Core& core, const Slots& slots) {
    const TransferKind& kind = *std::ranges::find(transfer_kinds, call.number, &TransferKind::call);
    const bool takes_a_display = kind.element_type == "typewriter" &&
                                 (call.parameters[0] != Address{} || !lowest_channel(slots, "typewriter"));
    check_channel(call, slots, kind.element_type, [&](const Slot& slot) {
        return slot.type->name == kind.element_type || (takes_a_display && slot.type->has_keys());
    });
    const Address first = call.parameters[1];
    call.block = {kind.mode, first, length_of(kind, core, first, call.parameters[2])};
    if (is_input(kind.mode)) {
        insist_writable(core, first);
    }
}

// It counts as output, so that a program's end does not cut it short.
void check_transaction(Call& call, const Core& core, const Slots& slots) {
    const bool is_named = call.parameters[0] != Address{};
    check_channel(call, slots, is_named ? "line" : "line with a protocol", [&](const Slot& slot) {
        const auto* line = dynamic_cast<const SerialLine*>(slot.element.get());
        return line != nullptr && (is_named || line->has_protocol());
    });
    const BusOrder order = call.bus_order();
    insist_within_core(order.out, order.out_count.value());
    insist_within_core(order.in, order.in_count.value());
    if (order.in_count != Address{}) {
        insist_writable(core, order.in);
    }
    const Objection problem = element_on<SerialLine>(slots, call.channel())->check(order);
    insist(!problem, "{}", problem.value_or(""));
    call.block = {BlockMode::bytes_out, order.out, order.out_count.value()};
}

// One that changes the pack counts as output, so that a program's end does not cut it short.
void check_file_call(Call& call, const Core& core, const Slots& slots) {
    check_channel(call, slots, "disk", is_a<Disk>);
    const auto& parameters = call.parameters;
    call.block = {call.number == call_named("PSOE") ? BlockMode::packed_in : BlockMode::packed_out};
    if (call.number == call_named("PSNA")) {
        insist_within_core(parameters[2], PackFiles::words_of_an_entry);
        call.block = {BlockMode::packed_in, parameters[2],
                      std::int64_t{PackFiles::words_of_an_entry} * teilworte_per_word};
    } else if (call.number == call_named("PSLE") || call.number == call_named("PSSC")) {
        call.block = {call.number == call_named("PSLE") ? BlockMode::packed_in : BlockMode::packed_out,
                      parameters[3], words_between(parameters[3], parameters[4]) * teilworte_per_word};
    }
    if (is_input(call.block.mode) && call.block.length != 0) {
        insist_writable(core, call.block.first);
    }
}

void check_program_number(Address number) {
    insist(number.value() >= 1 && number.value() <= most_programs,
           "wrong program number: {} is not from 1 to {}", number.value(), most_programs);
}

void check_parameters(Call& call, const Core& core, const Slots& slots) {
    const auto& parameters = call.parameters;
    switch (call.number) {
    case call_named("BEWA"):
        insist(operators_channel(slots).has_value(), "wrong channel: this machine has no typewriter");
        insist_writable(core, parameters[1]);
        call.block = {BlockMode::text_in, parameters[1],
                      words_between(parameters[1], parameters[2]) * teilworte_per_word};
        break;
    case call_named("TAKT"):
        insist(call.duration() != Nanoseconds{}, "the period is zero");
        break;
    case call_named("STRT"):
        check_program_number(parameters[0]);
        insist(parameters[1] >= first_program_cell && parameters[1] <= last_program_cell,
               "wrong address: no program can start at cell {}", parameters[1].value());
        break;
    case call_named("WECK"):
        check_program_number(parameters[0]);
        break;
    case call_named("EING"):
        insist(core.is_protected(parameters[0]), "wrong address: cell {} is not protected",
               parameters[0].value());
        break;
    case call_named("P1WA"):
        check_channel(call, slots, "p1k", is_a<P1k>);
        break;
    case call_named("P3WA"):
        check_channel(call, slots, "KUS or P3", [&](const Slot& slot) {
            return parameters[0] != Address{} || is_a<BufferedElement>(slot);
        });
        break;
    case call_named("KW1"):
    case call_named("KW2"):
        check_half(call, core, slots);
        break;
    case call_named("KMAR"):
    case call_named("KSPR"):
    case call_named("KIAL"):
    case call_named("KIAK"):
    case call_named("KAR1"):
    case call_named("KAR2"):
    case call_named("KBR1"):
    case call_named("KBR2"):
        check_channel(call, slots, "KUS", is_a<Kus>);
        break;
    case call_named("BUS"):
        check_transaction(call, core, slots);
        break;
    default:
        if (call.is_for_files()) {
            check_file_call(call, core, slots);
        } else if (call.row().kind == CallKind::transfer) {
            check_transfer(call, core, slots);
        }
    }
}

}  // namespace

Nanoseconds Call::duration() const {
    return std::chrono::seconds{parameters[0].value()} + std::chrono::milliseconds{parameters[1].value()};
}

BusOrder Call::bus_order() const {
    return {parameters[1], parameters[2], parameters[3], parameters[4], parameters[5], parameters[6]};
}

FileOrder Call::file_order(const Core& core) const {
    FileOrder order{.kind = static_cast<FileOrder::Kind>(number - call_named("PSER")),
                    .words = std::min<std::int64_t>(block.length / teilworte_per_word, core_size)};
    for (unsigned index = 1; index < row().parameter_count(); ++index) {
        const std::string_view role = row().parameters.at(index);
        order.name = role == "NAME" ? core.read(parameters.at(index)) : order.name;
        order.place =
            role == "PLACE" || role == "LENGTH" ? core.read(parameters.at(index)).value() : order.place;
    }
    return order;
}

void Call::visit(StateVisitor& state) {
    state.field("at", at);
    state.field("number", number, 0, Address::mask);
    state.require(find_org_call(number) != nullptr, "the call is one that the ORG knows");
    state.array("parameters", parameters);
    state.field("block", block);
}

Call read_call(const Core& core, const Slots& slots, Address at) {
    const Word head = core.read(at + 1);
    Call call{.at = at, .number = address_of(head).value()};
    const OrgCall* row = find_org_call(call.number);
    insist(row != nullptr, "wrong call number: the ORG has no call {}", call.number);
    try {
        insist(opcode_of(head) == row->word_count(), "wrong count: the call takes {}, not {}{}",
               counted(row->word_count(), "word"), opcode_of(head),
               row->kind == CallKind::transfer ? "; the last is for the status" : "");
        for (unsigned index = 0; index < row->parameter_count(); ++index) {
            const Word word = core.read(at + 2 + index);
            call.parameters.at(index) =
                address_of(has_flag(word, substitute_flag) ? core.read(address_of(word)) : word);
        }
        check_parameters(call, core, slots);
    } catch (const WrongCall& wrong) {
        throw WrongCall{fmt::format("{}: {}", row->name, wrong.what())};
    }
    return call;
}

std::optional<Channel> operators_channel(const Slots& slots) {
    for (int channel = 0; channel < channel_count; ++channel) {
        const auto* display = element_on<TextDisplay>(slots, Channel{channel});
        if (display != nullptr && display->is_manned()) {
            return Channel{channel};
        }
    }
    const std::optional<Channel> typewriter = lowest_channel(slots, "typewriter");
    return typewriter ? typewriter : lowest_channel(slots, "display-8150");
}

std::optional<Channel> lowest_channel(const Slots& slots, std::string_view type) {
    const auto* slot = std::ranges::find_if(
        slots, [&](const Slot& each) { return each.type != nullptr && each.type->name == type; });
    return slot == slots.end() ? std::nullopt : std::optional{Channel{slot - slots.begin()}};
}

}  // namespace s305
