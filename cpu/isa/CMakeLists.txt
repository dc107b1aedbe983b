add_room(isa SOURCES spelling.cpp text_code.cpp)
