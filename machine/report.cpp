#include "machine/report.hpp"

#include <fmt/core.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "host/whole_file.hpp"
#include "isa/spelling.hpp"

namespace s305 {
namespace {

using Json = nlohmann::json;

constexpr int report_format = 1;

Json registers_of(const Registers& registers) {
    return {{"bz", registers.bz.value()},
            {"la", registers.la.word().value()},
            {"ra", registers.ra.word().value()},
            {"la_bit0", registers.la.bit0() ? 1 : 0},
            {"ra_bit0", registers.ra.bit0() ? 1 : 0},
            {"la_overflow", registers.la.overflow},
            {"ra_overflow", registers.ra.overflow},
            {"er", registers.er.value()}};
}

Json symbols_of(const Machine& machine) {
    Json symbols = Json::object();
    for (const Symbol& symbol : machine.loader().programs().front().symbols()) {
        symbols[symbol.name] = symbol.value;
    }
    return symbols;
}

Json elements_of(const Machine& machine) {
    Json elements = Json::array();
    for (const auto& [type, element] : machine.slots()) {
        if (element) {
            elements.push_back({{"channel", element->channel().value()},
                                {"type", type->name},
                                {"transfers", element->transfers()},
                                {"lost", element->lost()},
                                {"stolen_cycles", machine.cpu().stolen_by(element->channel()).count()}});
        }
    }
    return elements;
}

Json memory_of(const Core& core) {
    Json memory = Json::array();
    for (int cell = 0; cell < core_size; ++cell) {
        memory.push_back(core[Address{cell}].value());
    }
    return memory;
}

std::string outcome_of(const Stop& stop) {
    switch (stop.reason) {
    case StopReason::end:
        return fmt::format("ended with code {}", stop.code);
    case StopReason::stop:
        return fmt::format("stopped with code {}", stop.code);
    case StopReason::fault:
        return "ended with a fault";
    case StopReason::deadlock:
        return "ended in a deadlock";
    default:
        return "was cut short";
    }
}

}  // namespace

std::string as_report(const Stop& stop, const Machine* machine) {
    const auto switched_off = std::make_unique<CentralUnit>();
    const CentralUnit& cpu = machine != nullptr ? machine->cpu() : *switched_off;

    // A field to a line, so that a person can read all but the last.
    std::string text;
    const auto add = [&](std::string_view name, const Json& value) {
        text += fmt::format("{}\n  \"{}\": {}", text.empty() ? '{' : ',', name,
                            value.dump(-1, ' ', false, Json::error_handler_t::replace));
    };
    add("format", report_format);
    add("stop", {{"reason", stop.reason_name()},
                 {"code", stop.code},
                 {"exit_status", stop.exit_status()},
                 {"message", stop.message}});
    add("cycles", cpu.clock.now().count());
    add("instructions", cpu.instructions());
    add("stolen_cycles", cpu.clock.stolen().count());
    add("time_ns", Nanoseconds{cpu.clock.now()}.count());
    add("registers", registers_of(cpu.registers));
    add("symbols", machine != nullptr ? symbols_of(*machine) : Json::object());
    add("elements", machine != nullptr ? elements_of(*machine) : Json::array());
    add("memory", memory_of(cpu.core));
    return text + "\n}\n";
}

bool holds_other_than_a_report(const std::string& path) {
    constexpr std::string_view beginning = "{\n  \"format\": ";
    const std::string found = names_standard_output(path) ? "" : peek_bytes(path, beginning.size());
    return !found.empty() && found != beginning;
}

std::string summary_of(const Stop& stop, const Machine& machine) {
    return fmt::format("s305: the run {} after {} on the 305 ({})", outcome_of(stop),
                       format_time(machine.now()), counted(machine.cpu().instructions(), "instruction"));
}

}  // namespace s305
