add_room_tests(periphery pdp8_test.cpp)
