add_room(org
    SOURCES call.cpp call_effects.cpp explain.cpp loader.cpp operator_lines.cpp org.cpp patches.cpp program.cpp
            transfers.cpp
    USES cpu periphery)
