#include "machine/snapshot.hpp"

#include <utility>

#include "machine/object_file.hpp"

namespace s305 {

void SnapshotPlan::visit(StateVisitor& state) {
    constexpr std::size_t most_media = 4096;
    state.field("description", description);
    visit_programs(state, programs);
    state.list("media", media, most_media);
}

std::string as_snapshot(const MachineDescription& description, Machine& machine,
                        std::vector<MediumPlace> media) {
    SnapshotPlan plan{description, {}, std::move(media)};
    for (const LoadedProgram& program : machine.loader().programs()) {
        plan.programs.push_back(program.image);
    }
    return as_stored(snapshot_format, [&](StateVisitor& state) {
        plan.visit(state);
        state.field("machine", machine);
    });
}

Snapshot::Snapshot(StoredFile file) : file_{std::move(file)} {
    file_.restore([&](StateVisitor& state) { plan_.visit(state); });
}

void Snapshot::restore(Machine& machine) const {
    file_.restore([&](StateVisitor& state) { state.field("machine", machine); });
}

}  // namespace s305
