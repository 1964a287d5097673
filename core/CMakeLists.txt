find_library(DENSELP_GMP gmp REQUIRED)
find_library(DENSELP_GMPXX gmpxx REQUIRED)
find_library(DENSELP_MPFR mpfr REQUIRED)

denselp_library(denselp_core)
target_include_directories(denselp_core PUBLIC include)
target_link_libraries(denselp_core PUBLIC denselp_parallel fmt::fmt ${DENSELP_MPFR} ${DENSELP_GMPXX}
                                          ${DENSELP_GMP})
target_precompile_headers(denselp_core PRIVATE ${DENSELP_COMMON_HEADERS} <gmpxx.h>)

# These spend their time in GMP and in the other folders, so -O3 would only slow the build.
file(GLOB light analysis/*.cpp driver/*.cpp exact/*.cpp generate/*.cpp
     ellipsoid/*.cpp textbook/*.cpp transform/*conversion.cpp)
list(FILTER light EXCLUDE REGEX "ellipsoid/(ellipsoid|separator).cpp")
set_source_files_properties(${light} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
