#include "cpu/handlers.hpp"

namespace s305::plain_loop {

constinit const std::array<Handler, form_count> window_handlers = make_handlers<Loop::in_window>();

}  // namespace s305::plain_loop
