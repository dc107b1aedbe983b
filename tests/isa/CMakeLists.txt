add_room_tests(isa isa_test.cpp)
