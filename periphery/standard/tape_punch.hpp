#pragma once

#include "periphery/standard/block_element.hpp"

namespace s305 {

class TapePunch final : public BlockElement {
public:
    static constexpr auto keys = std::to_array<Key>({
        {"path", KeyKind::path, "the file that it punches into, a byte to a frame"},
    });

    explicit TapePunch(const ElementSetup& setup);

private:
    void put(std::uint8_t unit) override;
};

}  // namespace s305
