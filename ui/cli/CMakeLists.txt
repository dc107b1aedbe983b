add_executable(s305 command_line.cpp main.cpp size.cpp)
target_link_libraries(s305 PRIVATE s305_machine CLI11::CLI11)
target_compile_definitions(s305 PRIVATE S305_VERSION="${PROJECT_VERSION}")
