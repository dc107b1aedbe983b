#include "cpu/translation/host_code.hpp"

namespace s305 {

std::unique_ptr<HostCode> HostCode::make(const Processor& /*processor*/, bool /*is_followed*/) {
    return nullptr;
}

}  // namespace s305
