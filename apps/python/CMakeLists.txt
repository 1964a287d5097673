execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
# STABLE_ABI takes effect only where a wheel asks for it, as `./dev package` does from Python 3.12.
nanobind_add_module(_native STABLE_ABI NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(_native PRIVATE denselp_io)
target_compile_definitions(_native PRIVATE DENSELP_VERSION="${PROJECT_VERSION}")
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS _native denselp DESTINATION denselp)
  install(PROGRAMS denselp-command RENAME denselp DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # The package in the build folder, for the tests and the benchmarks.
  set(package ${PROJECT_BINARY_DIR}/python/denselp)
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/denselp denselp/*)
  list(REMOVE_ITEM files __pycache__)
  foreach(name ${files})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/denselp/${name} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
