find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(denselp ${cli_sources})
target_link_libraries(denselp PRIVATE denselp_io CLI11::CLI11)
target_compile_definitions(denselp PRIVATE DENSELP_VERSION="${PROJECT_VERSION}")
set_target_properties(denselp PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_precompile_headers(denselp PRIVATE ${DENSELP_COMMON_HEADERS} <gmpxx.h>)
# The commands are thin, and optimising CLI11 takes a minute.
target_compile_options(denselp PRIVATE $<$<CONFIG:Release>:-Og>)

add_executable(scheduling-oracle EXCLUDE_FROM_ALL examples/scheduling_oracle.cpp)
target_link_libraries(scheduling-oracle PRIVATE denselp_core)
