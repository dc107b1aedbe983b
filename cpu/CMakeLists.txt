add_subdirectory(isa)
add_subdirectory(kernel)

add_room(cpu
    SOURCES central_unit.cpp cycle_clock.cpp floating.cpp interrupts.cpp plain_loop.cpp processor.cpp
    USES isa kernel)
