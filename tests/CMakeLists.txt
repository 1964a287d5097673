find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(denselp-tests ${sources})
target_link_libraries(denselp-tests PRIVATE denselp_io Boost::unit_test_framework)
target_compile_definitions(denselp-tests PRIVATE DENSELP_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
# The library is optimised; doing the same for the tests' own code only slows the build.
target_compile_options(denselp-tests PRIVATE -O0)

# The file NAME_test.cpp holds the suite NAME_test.
list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source ${sources})
  cmake_path(GET source STEM suite)
  add_test(NAME ${suite} COMMAND denselp-tests --run_test=${suite})
endforeach()
