add_executable(denselp-kernels kernels.cpp)
target_link_libraries(denselp-kernels PRIVATE denselp_core)
add_executable(denselp-differential differential.cpp)
target_link_libraries(denselp-differential PRIVATE denselp_core)
