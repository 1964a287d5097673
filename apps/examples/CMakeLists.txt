# A project of its own, built against an installed denselp:  cmake -S . -B build && cmake --build build
cmake_minimum_required(VERSION 3.22)
project(denselp_examples LANGUAGES C CXX)

find_package(denselp 0.1 REQUIRED)

add_executable(workshop workshop.c)
add_executable(scheduling-oracle scheduling_oracle.cpp)
target_link_libraries(workshop PRIVATE denselp::denselp)
target_link_libraries(scheduling-oracle PRIVATE denselp::denselp)
