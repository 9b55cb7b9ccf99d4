# How Sinew's own programs are compiled. None of this reaches a consumer of sinew::sinew.

include(CheckCXXCompilerFlag)

option(SINEW_NATIVE "Use every instruction of this processor; OFF makes portable programs" ON)
option(SINEW_WERROR "Treat warnings as errors" OFF)
set(SINEW_UNITY_SIZE 20 CACHE STRING "Sources compiled as one unit; 0 for all of a program's")
set(SINEW_TEST_TIMEOUT 600 CACHE STRING "Seconds that each group of tests may take")

get_property(sinew_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(NOT sinew_multi_config AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(sinew-options INTERFACE)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(sinew_warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion)
  target_compile_options(sinew-options INTERFACE ${sinew_warnings} $<$<BOOL:${SINEW_WERROR}>:-Werror>)
endif()

# GCC's optimiser raises these falsely inside std::string, Eigen and the AVX-512 intrinsics,
# depending on the processor and on what it inlines.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_compile_options(sinew-options INTERFACE -Wno-array-bounds -Wno-maybe-uninitialized
                                                 -Wno-restrict -Wno-error=uninitialized)

  # Collecting its garbage less often takes about a twentieth off GCC's time.
  target_compile_options(sinew-options INTERFACE --param=ggc-min-heapsize=1048576)
endif()

# Never add -ffast-math: the proofs rely on IEEE rounding and on infinities.
if(SINEW_NATIVE AND NOT CMAKE_CROSSCOMPILING)
  check_cxx_compiler_flag(-march=native SINEW_HAS_MARCH_NATIVE)
  if(SINEW_HAS_MARCH_NATIVE)
    target_compile_options(sinew-options INTERFACE -march=native)
  endif()
endif()

# sinew_add_program(<target> SOURCES <file>... [PACKAGES <name>...] [LIBRARIES <target>...])
#
# Adds the program, unless it has no sources or one of the packages is missing. Its sources are those of
# <target>-objects, which compile beside the library instead of after it. Several are compiled as one unit,
# because the headers are much of the cost of each. So names that are local to a file must not repeat.
function(sinew_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;PACKAGES;LIBRARIES")
  if(NOT arg_SOURCES)
    message(STATUS "Skipping ${target}: it has no sources")
    return()
  endif()
  foreach(package IN LISTS arg_PACKAGES)
    find_package(${package} CONFIG QUIET)
    if(NOT ${package}_FOUND)
      message(STATUS "Skipping ${target}: ${package} is not installed")
      return()
    endif()
  endforeach()

  add_library(${target}-objects OBJECT EXCLUDE_FROM_ALL ${arg_SOURCES})
  target_compile_definitions(${target}-objects PRIVATE SINEW_COMPILED)
  target_link_libraries(${target}-objects PUBLIC sinew::sinew sinew-options ${arg_LIBRARIES})
  add_executable(${target})
  target_link_libraries(${target} PRIVATE ${target}-objects sinew::compiled)
  list(LENGTH arg_SOURCES source_count)
  if(source_count GREATER 1)
    set_target_properties(${target}-objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${SINEW_UNITY_SIZE})
  endif()
endfunction()

# sinew_add_test(<name> <command>...)
#
# Adds a test that runs in a scratch directory of its own.
function(sinew_add_test name)
  set(scratch ${PROJECT_BINARY_DIR}/scratch/${name})
  file(MAKE_DIRECTORY ${scratch})
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${scratch})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${SINEW_TEST_TIMEOUT})
endfunction()

set(sinew_examples_dir ${PROJECT_SOURCE_DIR}/examples)
