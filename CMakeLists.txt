cmake_minimum_required(VERSION 3.21...3.25)

set(sinew_version_header ${CMAKE_CURRENT_LIST_DIR}/include/sinew/core/version.hpp)
file(STRINGS ${sinew_version_header} sinew_version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" sinew_version "${sinew_version_line}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sinew_version_header})

project(
  sinew
  VERSION ${sinew_version}
  DESCRIPTION "Convolution surfaces with proven topology"
  LANGUAGES CXX)

include(GNUInstallDirs)

if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
endif()
find_package(Threads REQUIRED)

add_library(sinew INTERFACE)
add_library(sinew::sinew ALIAS sinew)
target_compile_features(sinew INTERFACE cxx_std_20)
# To another project they are system headers, so that its warnings do not apply to them.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(sinew_system SYSTEM)
endif()
target_include_directories(sinew ${sinew_system} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sinew INTERFACE Eigen3::Eigen Threads::Threads)

include(cmake/compiled.cmake)

option(SINEW_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
if(SINEW_INSTALL)
  include(cmake/install.cmake)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  sinew_add_compiled(${PROJECT_SOURCE_DIR}/include)
  return()
endif()

option(SINEW_BUILD_CLI "Build the sinew command" ON)
option(SINEW_BUILD_EXAMPLES "Build the example programs" ON)
option(SINEW_BUILD_TESTS "Build the tests" ON)
option(SINEW_BUILD_BENCHMARKS "Build the benchmarks" ON)

include(cmake/programs.cmake)
sinew_add_compiled(${PROJECT_SOURCE_DIR}/include)
target_link_libraries(sinew-compiled PRIVATE sinew-options)
# Reading and writing gain nothing from -O3, which only lengthens the build.
set_source_files_properties(${PROJECT_BINARY_DIR}/sinew-units/io_workflow.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
include(cmake/occt.cmake)
include(cmake/checks.cmake)
include(cmake/reference.cmake)
if(SINEW_INSTALL)
  include(cmake/package.cmake)
endif()
enable_testing()

add_subdirectory(examples)
if(SINEW_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(SINEW_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
