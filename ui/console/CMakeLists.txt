pkg_check_modules(windowing QUIET IMPORTED_TARGET imgui sdl2>=2.0.22)
if(NOT windowing_FOUND)
    message(STATUS "Without SDL2 and Dear ImGui, the console is left out")
    return()
endif()

add_room(console
    SOURCES bars.cpp console.cpp deeds.cpp keyboard.cpp stage.cpp tiling.cpp
            desk/console_run.cpp desk/desk.cpp desk/glow.cpp desk/instruments.cpp desk/kept_stops.cpp
            desk/layout.cpp
            desk/layout_file.cpp desk/loading.cpp desk/occupancy.cpp desk/papers.cpp desk/plot_raster.cpp desk/runner.cpp
            desk/setting.cpp desk/sheet.cpp desk/traces.cpp
            screen/file_dialog.cpp screen/landmarks.cpp screen/look.cpp screen/painting.cpp screen/pen.cpp
            screen/row_view.cpp screen/screen.cpp screen/widgets.cpp
            windows/bus.cpp windows/cards.cpp windows/chart.cpp windows/commands.cpp windows/core_map.cpp
            windows/core_table.cpp windows/elements.cpp windows/inputs.cpp windows/medium_view.cpp
            windows/panel.cpp windows/paper.cpp windows/programs.cpp windows/registers.cpp windows/room.cpp
            windows/scope.cpp windows/sheet_view.cpp windows/shelf.cpp windows/source.cpp
            windows/source_words.cpp windows/spectrum.cpp windows/tape.cpp windows/timeline.cpp
            windows/timeline_lanes.cpp windows/window.cpp
            windows/displays.cpp windows/laboratory_panels.cpp windows/plotter.cpp
    USES options
    LIBRARIES nlohmann_json::nlohmann_json PkgConfig::windowing Threads::Threads)
target_compile_definitions(s305_console PRIVATE IMGUI_DEFINE_MATH_OPERATORS)

add_executable(s305-console main.cpp)
target_link_libraries(s305-console PRIVATE s305_console)
