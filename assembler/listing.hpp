#pragma once

#include <string>
#include <vector>

#include "assembler/image_builder.hpp"
#include "assembler/workspace.hpp"

namespace s305::assembler {

// The source beside its words, and a cross-reference.
std::string make_listing(Workspace& work, const Image& image, const std::vector<PublicSymbol>& symbols);

}  // namespace s305::assembler
