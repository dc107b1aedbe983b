add_room_tests(kernel kernel_test.cpp)
