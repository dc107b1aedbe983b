add_room(periphery
    SOURCES calendar.cpp element.cpp element_types.cpp mishaps.cpp settings.cpp
            process/alarm_unit.cpp
            standard/block_element.cpp standard/card_reader.cpp standard/clock.cpp standard/input_element.cpp
            standard/line_printer.cpp standard/outlet.cpp standard/tape_punch.cpp standard/tape_reader.cpp
            standard/typewriter.cpp
    USES cpu)
