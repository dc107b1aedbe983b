add_subdirectory(isa)
add_subdirectory(kernel)

set(loops followed_loop.cpp guarded_loop.cpp plain_loop.cpp window_loop.cpp)
set(host_code translation/no_host_code.cpp)
set(code_library)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    find_package(asmjit QUIET)
endif()
if(asmjit_FOUND)
    set(host_code translation/x86_code.cpp translation/x86_effects.cpp translation/x86_region.cpp)
    set(code_library asmjit::asmjit)
else()
    message(STATUS "Without asmjit on x86-64, all instructions are interpreted")
endif()

add_room(cpu
    SOURCES central_unit.cpp cycle_clock.cpp cycle_window.cpp floating.cpp guard.cpp interrupts.cpp processor.cpp
            translation/region.cpp translation/translator.cpp ${host_code} ${loops}
    USES isa kernel
    LIBRARIES Boost::headers ${code_library})
target_compile_definitions(s305_cpu INTERFACE S305_TRANSLATES=$<BOOL:${asmjit_FOUND}>)
# What is inlined into the loops must not depend on their neighbours.
set_source_files_properties(${loops} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
