add_room(kernel SOURCES stop.cpp time.cpp)
