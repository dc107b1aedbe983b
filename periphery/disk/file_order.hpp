#pragma once

#include "kernel/state.hpp"
#include "periphery/disk/pack_files.hpp"

namespace s305 {

// What a file call of the ORG asks of the disk.
struct FileOrder {
    enum class Kind { create, open, read, write, remove, list, compact };

    Kind kind = Kind::open;
    Word name;
    std::int64_t place = 0;  // in the file or the name list; for a new file, its length
    std::int64_t words = 0;  // of the buffer

    [[nodiscard]] bool changes_the_pack() const {
        return kind != Kind::open && kind != Kind::read && kind != Kind::list;
    }
    void visit(StateVisitor& state);
};

struct FileAnswer {
    unsigned status = 0;
    std::int64_t count = 0;
    std::vector<Word> words;  // for the buffer
    // Where on the pack its words lie, or would.
    std::int64_t place = 0;
};

// One that fails changes nothing.
FileAnswer perform_order(const FileOrder& order, std::span<const Word> buffer, PackWords& pack);

}  // namespace s305
