# A project that uses Sinew as its users do: installed, or from the sources at ${SINEW_SOURCE_DIR}.
cmake_minimum_required(VERSION 3.21)
project(sinew-consumer LANGUAGES CXX)

if(SINEW_SOURCE_DIR)
  add_subdirectory(${SINEW_SOURCE_DIR} sinew)
else()
  find_package(sinew REQUIRED)
endif()

get_target_property(forced_options sinew::sinew INTERFACE_COMPILE_OPTIONS)
if(forced_options OR TARGET sinew-options)
  message(FATAL_ERROR "Sinew's own build settings have leaked into its consumer")
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE sinew::sinew)
