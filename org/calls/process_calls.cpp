#include "org/calls/rule.hpp"
#include "periphery/process/kus.hpp"
#include "periphery/process/p1k.hpp"

// Calls for a P1K, a P3 or a KUS.
namespace s305 {
namespace {

void check_p1k(Call& call, const Core& /*core*/, const Slots& slots) {
    check_channel(call, slots, "p1k", is_a<P1k>);
}

// Any element will do if it is named.
void check_reporter(Call& call, const Core& /*core*/, const Slots& slots) {
    const bool is_named = call.parameters[0] != Address{};
    check_channel(call, slots, "KUS or P3",
                  [&](const Slot& slot) { return is_named || is_a<BufferedElement>(slot); });
}

void check_half(Call& call, const Core& core, const Slots& slots) {
    check_channel(call, slots, "KUS or P3", is_a<BufferedElement>);
    const BufferedElement& element = *element_on<BufferedElement>(slots, call.channel());
    insist(element.takes_supplies(), "wrong channel: the P3 on channel {} is ordered, and takes no buffers",
           call.channel().value());
    const Block block = block_between(element.is_input() ? BlockMode::bytes_in : BlockMode::bytes_out,
                                      call.parameters[1], call.parameters[2]);
    insist(block.length < core_size, "wrong address range: a half holds at most {} words", core_size - 1);
    check_block(call, core, block);
}

void check_kus(Call& call, const Core& /*core*/, const Slots& slots) {
    check_channel(call, slots, "KUS", is_a<Kus>);
}

void set_mask(Kus& kus, const Call& call) {
    kus.set_mask(call.parameters[1]);
}

void set_jump(Kus& kus, const Call& call) {
    kus.set_jump(call.parameters[1]);
}

template <bool HoldsCpu>
void request_words(Kus& kus, const Call& call) {
    kus.request(call.parameters[1], HoldsCpu);
}

template <unsigned Half>
void fix_address(Kus& kus, const Call& call) {
    kus.fix_address(Half, call.parameters[1]);
}

template <unsigned Half>
void set_length(Kus& kus, const Call& call) {
    const Address first = call.parameters[1];
    const Address second = call.parameters[2];
    kus.set_length(Half, second < first ? std::nullopt : std::optional{second - first.value()});
}

template <void (*Command)(Kus&, const Call&)>
void command_kus(const CallScene& scene) {
    if (auto* kus = element_on<Kus>(scene.slots, scene.call.channel())) {
        Command(*kus, scene.call);
    }
}

}  // namespace

std::span<const CallRule> process_calls() {
    static constexpr auto rules = std::to_array<CallRule>({
        {call_named("P1WA"), check_p1k, become<Activity::awaits_alarm>},
        {call_named("P3WA"), check_reporter, become<Activity::awaits_report>},
        // `Transfers` supplies the halves itself.
        {.number = call_named("KW1"), .check = check_half, .suits = is_a<BufferedElement>},
        {.number = call_named("KW2"), .check = check_half, .suits = is_a<BufferedElement>},
        {call_named("KMAR"), check_kus, command_kus<set_mask>},
        {call_named("KSPR"), check_kus, command_kus<set_jump>},
        {call_named("KIAL"), check_kus, command_kus<request_words<false>>},
        {call_named("KIAK"), check_kus, command_kus<request_words<true>>},
        {call_named("KAR1"), check_kus, command_kus<fix_address<0>>},
        {call_named("KAR2"), check_kus, command_kus<fix_address<1>>},
        {call_named("KBR1"), check_kus, command_kus<set_length<0>>},
        {call_named("KBR2"), check_kus, command_kus<set_length<1>>},
    });
    return rules;
}

}  // namespace s305
