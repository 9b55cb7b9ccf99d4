# A project that uses Sinew as its users do. check.cmake copies it, with examples/first_mesh.cpp.
cmake_minimum_required(VERSION 3.21)
project(sinew-consumer LANGUAGES CXX)
enable_testing()

if(SINEW_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(sinew GIT_REPOSITORY ${SINEW_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(sinew)
elseif(SINEW_SOURCES)
  add_subdirectory(${SINEW_SOURCES} sinew)
else()
  find_package(sinew REQUIRED)
endif()

get_target_property(forced_options sinew::sinew INTERFACE_COMPILE_OPTIONS)
get_target_property(forced_definitions sinew::sinew INTERFACE_COMPILE_DEFINITIONS)
get_target_property(compiled_definitions sinew-compiled INTERFACE_COMPILE_DEFINITIONS)
if(NOT compiled_definitions STREQUAL "SINEW_COMPILED" OR forced_options OR forced_definitions OR TARGET sinew-options OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "Sinew's own build settings have leaked into its consumer")
endif()

# Sinew's headers would not pass -Wfloat-equal, so this shows that their warnings are not the user's.
add_executable(consumer first_mesh.cpp)
target_compile_options(consumer PRIVATE -Wall -Wextra -Wfloat-equal -Werror)
target_link_libraries(consumer PRIVATE ${SINEW_TARGET})
add_test(NAME main-job COMMAND consumer)
set_tests_properties(main-job PROPERTIES PASS_REGULAR_EXPRESSION "genus 1, certified")

# A file with its own vector flags and its own dynamic matrices, beside the library's.
if(SINEW_TARGET STREQUAL "sinew::compiled")
  add_executable(mixed own_matrices.cpp)
  target_compile_options(mixed PRIVATE -march=native)
  target_link_libraries(mixed PRIVATE sinew::compiled)
  add_test(NAME mixed COMMAND mixed)
endif()
