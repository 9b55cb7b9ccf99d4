# Installs the headers and relocatable packages for find_package(sinew) and pkg-config.

include(CMakePackageConfigHelpers)

set(sinew_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/sinew)

# Before 1.0, a new minor version may change the interface.
write_basic_package_version_file(
  ${PROJECT_BINARY_DIR}/sinew-config-version.cmake
  COMPATIBILITY SameMinorVersion
  ARCH_INDEPENDENT)

configure_package_config_file(cmake/sinew-config.cmake.in sinew-config.cmake
                              INSTALL_DESTINATION ${sinew_package_dir} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)

install(TARGETS sinew EXPORT sinew-targets)
install(DIRECTORY include/sinew DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT library)
install(EXPORT sinew-targets NAMESPACE sinew:: DESTINATION ${sinew_package_dir} COMPONENT library)
install(
  FILES cmake/compiled.cmake cmake/isolate.cmake ${PROJECT_BINARY_DIR}/sinew-config.cmake
        ${PROJECT_BINARY_DIR}/sinew-config-version.cmake
  DESTINATION ${sinew_package_dir}
  COMPONENT library)

file(RELATIVE_PATH sinew_pc_to_include ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sinew.pc.in sinew.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sinew.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig COMPONENT library)
