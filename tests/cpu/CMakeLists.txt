add_room_tests(cpu floating_test.cpp instructions_test.cpp interrupts_test.cpp stolen_cycles_test.cpp)
target_link_libraries(cpu_tests PRIVATE Boost::headers)
