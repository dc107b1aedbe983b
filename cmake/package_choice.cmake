# Read by cpack: a console that was not built gets no package.
set(CPACK_COMPONENTS_ALL main)
if(EXISTS "${CPACK_S305_CONSOLE}")
    list(APPEND CPACK_COMPONENTS_ALL console)
endif()
