#pragma once

#include "cpu/translation/host_code.hpp"
#include "cpu/translation/x86_effects.hpp"

namespace s305::x86_code {

// Writes the blocks of a region, with their checks, their time and the jumps between them.
class RegionWriter {
public:
    // The code at `exit` wants BZ in ECX and the reason in EDX.
    RegionWriter(x86::Assembler& code, const Places& places, const Region& region, const void* exit,
                 bool is_followed);

    // Returns the label of each block, by its cell.
    std::map<unsigned, asmjit::Label> write();

private:
    using Step = Region::Step;

    void write_block(unsigned first);
    void fetch(Address cell, const Step& step, const asmjit::Label& changed);
    void write_jump(Address cell, const Step& step);
    void note_jump(Address cell, const Step& step);
    void follow_jump(Address cell, const Step& step);
    void tell_guard(const Step& step);
    void go_to(Address cell);
    void go_to_operand();
    void add_to_meter(plain_loop::Meter amount);
    void leave(HostCode::Reason reason);
    // Gives back what was paid for the rest of the block, which begins at that cell behind `last`.
    asmjit::Label way_out(Address cell, const Step* last, plain_loop::Meter paid, HostCode::Reason reason);

    x86::Assembler& code_;
    const Places& places_;
    const Region& region_;
    const void* exit_;
    bool is_followed_;
    std::map<unsigned, asmjit::Label> blocks_;
    std::vector<std::function<void()>> later_;
    asmjit::Label elsewhere_;
    std::optional<unsigned> next_block_;
};

}  // namespace s305::x86_code
