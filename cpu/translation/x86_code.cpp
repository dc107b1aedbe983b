#include "cpu/translation/x86_region.hpp"

namespace s305 {
namespace x86_code {
namespace {

// A mistake in one instruction would else leave a hole in the code.
struct Complaints final : asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* /*message*/,
                     asmjit::BaseEmitter* /*origin*/) override {
        are_there = true;
    }

    bool are_there = false;
};

// It follows the System V calling convention.
class X86Code final : public HostCode {
public:
    X86Code(const Processor& processor, bool is_followed) : places_{processor}, is_followed_{is_followed} {}

    bool write_door() {
        return assemble(
            [&](x86::Assembler& code) {
                const Registers& registers = places_.processor.registers;
                // With the return address, an odd number of them keeps the stack aligned for calls.
                const std::array<x86::Gp, 7> saved{x86::rbx, x86::rbp, x86::r12, x86::r13,
                                                   x86::r14, x86::r15, x86::rsi};
                const asmjit::Label exit = code.newLabel();
                for (const x86::Gp& each : saved) {
                    code.push(each);
                }
                code.mov(processor_register, x86::rdi);
                code.mov(meter_register, x86::rsi);
                code.mov(entries_register, x86::rdx);
                code.mov(la_register, places_.of(registers.la.value));
                code.mov(ra_register, places_.of(registers.ra.value));
                code.mov(jump_count_register, places_.of(registers.jumps.count()));
                code.mov(x86::eax, places_.of(registers.bz));
                code.jmp(x86::ptr(entries_register, x86::rax, 3));

                code.bind(exit);
                code.mov(places_.of(registers.bz), x86::ecx);
                code.mov(places_.of(registers.la.value), la_register);
                code.mov(places_.of(registers.ra.value), ra_register);
                code.mov(places_.of(registers.jumps.count()), jump_count_register);
                code.mov(x86::rax, meter_register);
                for (auto each = saved.rbegin(); each != saved.rend(); ++each) {
                    code.pop(*each);
                }
                code.ret();
                return std::map<unsigned, asmjit::Label>{{0, exit}};
            },
            [&](unsigned /*cell*/, char* first, std::size_t offset) {
                enter_ = reinterpret_cast<Enter>(first);
                exit_ = first + offset;
            });
    }

    bool add(const Region& region) override {
        return assemble(
            [&](x86::Assembler& code) {
                return RegionWriter{code, places_, region, exit_, is_followed_}.write();
            },
            [&](unsigned cell, char* first, std::size_t offset) { entries.at(cell) = first + offset; });
    }

    [[nodiscard]] std::size_t bytes() const override { return bytes_; }
    Exit run(Processor& processor, plain_loop::Meter meter) override {
        return enter_(processor, meter, entries.data());
    }

private:
    using Enter = Exit (*)(Processor&, plain_loop::Meter, const void* const* entries);

    // `place` is told where each label that `write` returns has come to lie.
    bool assemble(const auto& write, const auto& place) {
        Complaints complaints;
        asmjit::CodeHolder holder;
        holder.init(runtime_.environment());
        holder.setErrorHandler(&complaints);
        x86::Assembler code{&holder};
        const std::map<unsigned, asmjit::Label> labels = write(code);
        void* first = nullptr;
        if (complaints.are_there || runtime_.add(&first, &holder) != asmjit::kErrorOk) {
            return false;
        }
        bytes_ += holder.codeSize();
        for (const auto& [cell, label] : labels) {
            place(cell, static_cast<char*>(first), holder.labelOffsetFromBase(label));
        }
        return true;
    }

    Places places_;
    bool is_followed_;
    asmjit::JitRuntime runtime_;
    Enter enter_ = nullptr;
    const void* exit_ = nullptr;
    std::size_t bytes_ = 0;
};

}  // namespace
}  // namespace x86_code

std::unique_ptr<HostCode> HostCode::make(const Processor& processor, bool is_followed) {
    auto code = std::make_unique<x86_code::X86Code>(processor, is_followed);
    return code->write_door() ? std::move(code) : nullptr;
}

}  // namespace s305
