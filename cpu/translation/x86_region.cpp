#include "cpu/translation/x86_region.hpp"

namespace s305::x86_code {
namespace {

using plain_loop::Meter;
using Reason = HostCode::Reason;

Meter price_of(const Region::Step& step) {
    return (Meter{step.cycles()} << plain_loop::cycle_shift) - (1 << plain_loop::count_shift);
}

// The jump's own word tells which cell it went through.
bool follow(const Processor& processor, std::uint32_t target, std::uint32_t cell, std::uint32_t word) {
    return processor.follow_jump(Address{cell}, Word{word}, Address{target});
}

}  // namespace

RegionWriter::RegionWriter(x86::Assembler& code, const Places& places, const Region& region, const void* exit,
                           bool is_followed)
    : code_{code},
      places_{places},
      region_{region},
      exit_{exit},
      is_followed_{is_followed},
      elsewhere_{code.newLabel()} {}

std::map<unsigned, asmjit::Label> RegionWriter::write() {
    for (const auto& [cell, step] : region_.steps) {
        if (step.begins_a_block) {
            blocks_[cell] = code_.newLabel();
        }
    }
    for (auto block = blocks_.begin(); block != blocks_.end(); ++block) {
        next_block_ =
            std::next(block) == blocks_.end() ? std::nullopt : std::optional{std::next(block)->first};
        write_block(block->first);
    }
    for (const auto& write_rare_case : later_) {
        write_rare_case();
    }
    code_.bind(elsewhere_);
    code_.mov(x86::ecx, operand_register);
    leave(Reason::elsewhere);
    return blocks_;
}

// A block pays for all its instructions at once, and is not begun unless they fit.
void RegionWriter::write_block(unsigned first) {
    std::vector<const Step*> steps;
    Meter paid = 0;
    for (auto next = region_.steps.find(first);
         next != region_.steps.end() && next->first == first + steps.size() &&
         (steps.empty() || !next->second.begins_a_block);
         ++next) {
        steps.push_back(&next->second);
        paid += price_of(next->second);
    }
    code_.bind(blocks_.at(first));
    add_to_meter(-paid);
    code_.js(way_out(Address{first}, nullptr, paid, Reason::interpreted));

    Address cell{first};
    const Step* last = nullptr;
    for (const Step* step : steps) {
        fetch(cell, *step, way_out(cell, last, paid, Reason::changed));
        if (step->ends_a_block()) {
            return write_jump(cell, *step);
        }
        EffectWriter{code_, places_, *step, later_}.write(
            [&] { return way_out(cell, last, paid, Reason::interpreted); });
        paid -= price_of(*step);
        cell = cell + 1;
        last = step;
    }
    tell_guard(*steps.back());
    if (next_block_ != cell.value()) {
        go_to(cell);
    }
}

// Leaves the word in R8D if its address is live, and an effective address that is not fixed in its register.
void RegionWriter::fetch(Address cell, const Step& step, const asmjit::Label& changed) {
    if (step.has_live_address) {
        code_.mov(operand_register, places_.of_cell(cell));
        code_.mov(x86::r8d, operand_register);
        code_.xor_(operand_register, step.word.value() % plain_loop::form_count);
        code_.test(operand_register, plain_loop::form_count - 1);
        code_.jnz(changed);
        code_.shr(operand_register, address_shift);
    } else {
        code_.cmp(places_.of_cell(cell), step.word.value());
        code_.jne(changed);
    }
    if (has_flag(step.word, substitute_flag)) {
        code_.mov(operand_register,
                  step.has_live_address ? places_.of_operand() : places_.of_cell(address_of(step.word)));
        code_.shr(operand_register, address_shift);
    }
}

void RegionWriter::write_jump(Address cell, const Step& step) {
    const asmjit::Label otherwise = code_.newLabel();
    const bool is_conditional = !step.use().calls && opcode_of(step.word) != opcode_named("SPR");
    tell_guard(step);
    EffectWriter{code_, places_, step, later_}.write_condition(otherwise);
    if (step.use().calls) {
        code_.mov(step.has_fixed_operand() ? places_.of_cell(address_of(step.word)) : places_.of_operand(),
                  address_word(cell + 1).value());
        if (!step.has_fixed_operand()) {
            code_.inc(operand_register);
            code_.and_(operand_register, Address::mask);
        }
    }
    note_jump(cell, step);
    if (is_followed_ && (step.use().calls || has_flag(step.word, substitute_flag))) {
        follow_jump(cell, step);
    }
    step.has_fixed_operand() ? go_to(step.target()) : go_to_operand();
    code_.bind(otherwise);
    if (is_conditional && next_block_ != (cell + 1).value()) {
        go_to(cell + 1);
    }
}

void RegionWriter::note_jump(Address cell, const Step& step) {
    const Jump& first = places_.processor.registers.jumps.ring().front();
    x86::Mem from = places_.of(first.from);
    x86::Mem to = places_.of(first.to);
    from.setIndex(x86::rax, 3);
    to.setIndex(x86::rax, 3);
    static_assert(sizeof first == 8);
    code_.mov(x86::eax, jump_count_register.r32());
    code_.and_(x86::eax, JumpRing::size - 1);
    code_.inc(jump_count_register);
    code_.mov(from, cell.value());
    step.has_fixed_operand() ? code_.mov(to, step.target().value()) : code_.mov(to, operand_register);
}

void RegionWriter::follow_jump(Address cell, const Step& step) {
    const asmjit::Label returned = code_.newLabel();
    const x86::Mem bz = places_.of(places_.processor.registers.bz);
    if (step.has_fixed_operand()) {
        code_.mov(operand_register, step.target().value());
    }
    code_.mov(bz, operand_register);
    code_.mov(x86::rdi, processor_register);
    code_.mov(x86::edx, cell.value());
    step.has_live_address ? code_.mov(x86::ecx, x86::r8d) : code_.mov(x86::ecx, step.word.value());
    code_.mov(x86::rax, asmjit::imm(follow));
    code_.call(x86::rax);
    code_.mov(operand_register, bz);
    code_.test(x86::al, x86::al);
    code_.jnz(returned);
    later_.emplace_back([this, returned] {
        code_.bind(returned);
        code_.mov(x86::ecx, operand_register);
        leave(Reason::returned);
    });
}

void RegionWriter::tell_guard(const Step& step) {
    if (is_followed_) {
        code_.mov(places_.of(places_.processor.guard.word), step.word.value());
        code_.mov(places_.of(places_.processor.guard.inner), step.inner_cycles());
    }
}

void RegionWriter::go_to(Address cell) {
    if (const auto block = blocks_.find(cell.value()); block != blocks_.end()) {
        code_.jmp(block->second);
    } else {
        code_.mov(operand_register, cell.value());
        go_to_operand();
    }
}

void RegionWriter::go_to_operand() {
    code_.mov(x86::rax, x86::ptr(entries_register, operand_register.r64(), 3));
    code_.test(x86::rax, x86::rax);
    code_.jz(elsewhere_);
    code_.jmp(x86::rax);
}

void RegionWriter::add_to_meter(Meter amount) {
    code_.mov(x86::rax, amount);
    code_.add(meter_register, x86::rax);
}

void RegionWriter::leave(Reason reason) {
    code_.mov(x86::edx, static_cast<int>(reason));
    code_.jmp(asmjit::imm(exit_));
}

asmjit::Label RegionWriter::way_out(Address cell, const Step* last, Meter paid, Reason reason) {
    const asmjit::Label label = code_.newLabel();
    later_.emplace_back([=, this] {
        code_.bind(label);
        if (last != nullptr) {
            tell_guard(*last);
        }
        add_to_meter(paid);
        code_.mov(x86::ecx, cell.value());
        leave(reason);
    });
    return label;
}

}  // namespace s305::x86_code
