denselp_library(denselp_core)
target_include_directories(denselp_core PUBLIC include)
target_include_directories(denselp_core SYSTEM PUBLIC ${DENSELP_GMPXX_HEADERS} ${DENSELP_MPFR_HEADERS})
target_link_libraries(denselp_core PUBLIC denselp_parallel fmt::fmt ${DENSELP_MPFR} ${DENSELP_GMPXX}
                                          ${DENSELP_GMP})
target_precompile_headers(denselp_core PRIVATE ${DENSELP_COMMON_HEADERS} <gmpxx.h>)

# The other folders spend their time in GMP and in these, so -O3 would only slow the build. A source
# with options of its own is compiled by itself.
if(CMAKE_BUILD_TYPE STREQUAL Release)
  target_compile_options(denselp_core PRIVATE -O2)
  file(GLOB_RECURSE hot CONFIGURE_DEPENDS cases/*.cpp methods/active_set/*.cpp methods/barrier/*.cpp methods/compact/*.cpp methods/crossover/*.cpp
       methods/pdhg/*.cpp methods/refinement/*.cpp methods/simplex/*.cpp methods/working_set/*.cpp matrix/*.cpp
       model/*.cpp program/*.cpp transform/*.cpp verify/*.cpp)
  list(APPEND hot methods/ellipsoid/ellipsoid.cpp methods/ellipsoid/separator.cpp)
  list(FILTER hot EXCLUDE REGEX "(conversion|names|working_form|own_bounds|exact_.*)\\.cpp$")
  set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS -O3)
endif()
