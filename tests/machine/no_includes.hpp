#pragma once

#include "assembler/assembler.hpp"

namespace s305 {

struct NoIncludes final : IncludeReader {
    std::variant<const SourceFile*, std::string> read(std::string_view /*name*/,
                                                      const SourceFile& /*including*/) override {
        return "there are none";
    }
};

}  // namespace s305
