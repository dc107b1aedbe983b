#include "org/calls/rule.hpp"
#include "periphery/disk/disk.hpp"

// Files on the disk. A call that changes the pack counts as output, so that a program's end does not cut it
// short.
namespace s305 {
namespace {

template <BlockMode Mode>
void check_disk(Call& call, const Core& /*core*/, const Slots& slots) {
    check_channel_of(call, slots, "disk");
    call.block = {Mode};
}

template <BlockMode Mode>
void check_file_buffer(Call& call, const Core& core, const Slots& slots) {
    check_channel_of(call, slots, "disk");
    check_block(call, core, block_between(Mode, call.parameters[3], call.parameters[4]));
}

void check_entry_buffer(Call& call, const Core& core, const Slots& slots) {
    check_channel_of(call, slots, "disk");
    insist_within_core(call.parameters[2], PackFiles::words_of_an_entry);
    check_block(call, core,
                {BlockMode::packed_in, call.parameters[2],
                 std::int64_t{PackFiles::words_of_an_entry} * teilworte_per_word});
}

// The name and the place are read from core only now.
template <FileOrder::Kind Kind>
void start_file_order(const Call& call, const Core& core, SuppliedElement& disk) {
    FileOrder order{.kind = Kind,
                    .words = std::min<std::int64_t>(call.block.length / teilworte_per_word, core_size)};
    for (unsigned index = 1; index < call.row().parameter_count(); ++index) {
        const std::string_view role = call.row().parameters.at(index);
        if (role == "NAME") {
            order.name = core.read(call.parameters.at(index));
        } else if (role == "PLACE" || role == "LENGTH") {
            order.place = core.read(call.parameters.at(index)).value();
        }
    }
    dynamic_cast<Disk&>(disk).start_order(order, call.block.first);
}

template <FileOrder::Kind Kind>
constexpr CallRule file_call(std::string_view name, decltype(CallRule::check) check) {
    return {.number = call_named(name), .check = check, .suits = is_a<Disk>, .start = start_file_order<Kind>};
}

}  // namespace

std::span<const CallRule> disk_calls() {
    using Kind = FileOrder::Kind;
    static constexpr std::array rules{
        file_call<Kind::create>("PSER", check_disk<BlockMode::packed_out>),
        file_call<Kind::open>("PSOE", check_disk<BlockMode::packed_in>),
        file_call<Kind::read>("PSLE", check_file_buffer<BlockMode::packed_in>),
        file_call<Kind::write>("PSSC", check_file_buffer<BlockMode::packed_out>),
        file_call<Kind::remove>("PSLO", check_disk<BlockMode::packed_out>),
        file_call<Kind::list>("PSNA", check_entry_buffer),
        file_call<Kind::compact>("PSDK", check_disk<BlockMode::packed_out>),
    };
    return rules;
}

}  // namespace s305
