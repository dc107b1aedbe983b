#pragma once

#include <string>
#include <vector>

#include "host/medium_place.hpp"
#include "machine/machine.hpp"
#include "machine/stored_file.hpp"

namespace s305 {

inline constexpr StoredFormat snapshot_format{"snapshot", 1};

// What it takes to build a saved machine again. Its state is then restored into that.
struct SnapshotPlan {
    MachineDescription description;
    std::vector<Image> programs;
    std::vector<MediumPlace> media;

    void visit(StateVisitor& state);
};

std::string as_snapshot(const MachineDescription& description, Machine& machine,
                        std::vector<MediumPlace> media);

class Snapshot {
public:
    explicit Snapshot(StoredFile file);

    [[nodiscard]] const SnapshotPlan& plan() const { return plan_; }
    void restore(Machine& machine) const;

private:
    StoredFile file_;
    SnapshotPlan plan_;
};

}  // namespace s305
