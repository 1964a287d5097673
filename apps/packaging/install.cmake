# `cmake --install`, and the Debian packages that CPack makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

install(TARGETS denselp)
install(TARGETS denselp_library EXPORT denselp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY core/include/denselp TYPE INCLUDE)
install(DIRECTORY docs apps/examples TYPE DOC PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/denselp)
install(EXPORT denselp NAMESPACE denselp:: FILE denselp-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(denselp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/denselp-config-version.cmake DESTINATION ${package_folder})

# Its paths go from its own place, so it holds under any prefix.
set(pkgconfig_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${pkgconfig_folder}
           OUTPUT_VARIABLE to_headers)
configure_file(apps/packaging/denselp.pc.in denselp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/denselp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_custom_command(OUTPUT denselp.1 denselp.bash DEPENDS denselp
                   COMMAND denselp manual-page > denselp.1
                   COMMAND denselp completion-script > denselp.bash)
add_custom_target(denselp_self_description ALL DEPENDS denselp.1 denselp.bash)
install(FILES ${PROJECT_BINARY_DIR}/denselp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/denselp.bash RENAME denselp
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
if(DENSELP_MPI)
  install(TARGETS denselp-mpi COMPONENT mpi)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The denselp project")
  set(CPACK_PACKAGE_DESCRIPTION "Simplex, barrier, ellipsoid and exact methods on all cores.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_MAIN_PACKAGE_NAME denselp)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libmatio11 | libmatio13")
  if(DENSELP_OPENBLAS_OPENMP)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
  endif()
  include(CPack)
endif()
