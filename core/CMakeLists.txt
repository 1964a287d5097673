find_library(DENSELP_GMP gmp REQUIRED)
find_library(DENSELP_GMPXX gmpxx REQUIRED)

denselp_library(denselp_core)
target_include_directories(denselp_core PUBLIC include)
target_link_libraries(denselp_core PUBLIC denselp_parallel fmt::fmt ${DENSELP_GMPXX} ${DENSELP_GMP})
