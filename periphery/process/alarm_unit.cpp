#include "periphery/process/alarm_unit.hpp"

namespace s305 {

AlarmUnit::AlarmUnit(const ElementSetup& setup) : Element{setup.wiring, setup.channel} {
    AlarmLines& lines = wiring().cpu.requests.alarms;
    lines.save_cell = Address{setup.settings.number("save")};
    lines.first_entry = Address{setup.settings.number("entry")};
}

void AlarmUnit::on_ea(unsigned number, Address /*operand*/) {
    AlarmLines& lines = wiring().cpu.requests.alarms;
    if (number == 3) {
        lines.end_service();
    } else if (number == 5) {
        lines.admit_higher();
    }
}

}  // namespace s305
