#pragma once

#include <map>

#include "target.hpp"

namespace s305::fuzz {

// Gives some fields of a state other values, each within its range. That is a snapshot which somebody has
// edited, without the cost of its text. Like the reader of snapshots, it throws a Failure if the fields do
// not suit each other.
class Tamperer final : public StateVisitor {
public:
    // An edit is the field's number in two bytes, the kind of change in one, and its amount in three.
    static constexpr std::size_t bytes_of_an_edit = 6;

    // `field_count` is what an earlier one has counted in the same state.
    Tamperer(Choices edits, std::size_t field_count);

    [[nodiscard]] std::size_t fields_seen() const { return seen_; }

    void field(std::string_view name, bool& value) override;
    void field(std::string_view name, std::string& bytes) override;
    void require(bool holds, std::string_view what) override;

private:
    struct Edit {
        int kind;
        std::int64_t amount;
    };

    void number(std::string_view name, std::int64_t& value, std::int64_t least, std::int64_t most) override;
    void one_of(std::string_view name, std::size_t& index, std::span<const std::string_view> names) override;
    void open_group(std::string_view /*name*/) override { unnamed_in_a_row_ = 0; }
    std::size_t open_list(std::string_view name, std::size_t size, std::size_t least,
                          std::size_t most) override;
    void close() override {}

    // Null if this field stays as it is.
    const Edit* next_edit(std::string_view name);

    std::map<std::size_t, Edit> edits_;
    std::size_t seen_ = 0;
    int unnamed_in_a_row_ = 0;
};

}  // namespace s305::fuzz
