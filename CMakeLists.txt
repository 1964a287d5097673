cmake_minimum_required(VERSION 3.22)
project(denselp VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Solves large dense linear programs and proves every answer")

option(CMAKE_UNITY_BUILD "Compile each folder as one unit; turn it off for quick rebuilds" ON)
option(DENSELP_MPI "Build denselp-mpi where MPI and ScaLAPACK are found" ON)
option(DENSELP_PYTHON "Build the Python module, which needs nanobind" OFF)
option(DENSELP_TESTS "Build the tests, which need Boost.Test" OFF)
option(DENSELP_BENCHMARKS "Build the kernel benchmarks" OFF)
option(DENSELP_FUZZ "Instrument for libFuzzer, ASan and UBSan, which needs clang" OFF)
set(DENSELP_SANITIZE "" CACHE STRING "Sanitisers to build with, such as address,undefined or thread")
option(DENSELP_STATIC_RUNTIME "Link the C++ library statically, as a portable wheel must" OFF)
option(DENSELP_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# An installed program must find the same build of OpenBLAS.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${DENSELP_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC bug 105329: false alarms inside std::string
endif()
# Neither flag changes a result; without them a loop with a comparison or a root is not vectorised.
add_compile_options(-fno-trapping-math -fno-math-errno)
# Position-independent code would otherwise inline no function that a library exports.
add_compile_options(-fno-semantic-interposition)

# A Debug build asserts the invariants, and is optimised just enough to run the tests.
add_compile_options("$<$<CONFIG:Debug>:-Og;-D_GLIBCXX_ASSERTIONS>")

if(DENSELP_STATIC_RUNTIME)
  add_link_options(-static-libstdc++)
endif()

if(DENSELP_FUZZ)
  set(DENSELP_SANITIZE address,undefined)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(DENSELP_SANITIZE)
  add_compile_options(-O1 -g1 -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all -fsanitize=${DENSELP_SANITIZE})
  add_link_options(-fsanitize=${DENSELP_SANITIZE})
  add_compile_definitions(DENSELP_SANITISED)
endif()

# Most of a source file's compile time is these headers.
set(DENSELP_COMMON_HEADERS <algorithm> <array> <chrono> <cmath> <functional> <memory> <numeric>
    <optional> <span> <stdexcept> <string> <vector> <fmt/format.h>)

# With CMAKE_UNITY_BUILD a folder's sources compile as one, which halves a build from scratch. So
# even the private names in one folder must differ.
function(denselp_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE "${PROJECT_SOURCE_DIR}/" "" folder "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# A library of every source in the current directory and below, but those that need MPI.
function(denselp_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/parallel/mpi/")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  denselp_group_by_folder(${name})
endfunction()

include(apps/packaging/dependencies.cmake)

add_subdirectory(parallel)
add_subdirectory(core)
add_subdirectory(io)
add_subdirectory(apps)
if(NOT SKBUILD)
  include(apps/packaging/install.cmake)
endif()
if(DENSELP_BENCHMARKS)
  add_subdirectory(perf)
endif()
if(DENSELP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
