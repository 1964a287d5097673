add_executable(denselp-kernels kernels.cpp)
target_link_libraries(denselp-kernels PRIVATE denselp_core)
