find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/main.cpp")
add_library(denselp_cli STATIC ${sources})
target_link_libraries(denselp_cli PUBLIC denselp_io CLI11::CLI11)
target_compile_definitions(denselp_cli PUBLIC DENSELP_VERSION="${PROJECT_VERSION}")
target_precompile_headers(denselp_cli PRIVATE ${DENSELP_COMMON_HEADERS} <gmpxx.h>)
# The commands are thin, and optimising CLI11 takes a minute.
target_compile_options(denselp_cli PUBLIC $<$<CONFIG:Release>:-Og>)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_executable(denselp cli/main.cpp)
target_link_libraries(denselp PRIVATE denselp_cli)

if(DENSELP_MPI)
  file(GLOB sources CONFIGURE_DEPENDS mpi/*.cpp)
  add_executable(denselp-mpi ${sources})
  target_link_libraries(denselp-mpi PRIVATE denselp_cli denselp_parallel_mpi)
endif()

add_executable(scheduling-oracle EXCLUDE_FROM_ALL examples/scheduling_oracle.cpp)
target_link_libraries(scheduling-oracle PRIVATE denselp_core)

add_custom_target(denselp_programs DEPENDS denselp $<TARGET_NAME_IF_EXISTS:denselp-mpi>)
