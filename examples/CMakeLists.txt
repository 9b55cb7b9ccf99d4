if(SINEW_BUILD_CLI)
  file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
  sinew_add_program(
    sinew-cli
    SOURCES ${command_sources}
    PACKAGES Boost CLI11 nlohmann_json
    LIBRARIES Boost::headers CLI11::CLI11 nlohmann_json::nlohmann_json)
endif()

if(TARGET sinew-cli)
  set_target_properties(sinew-cli PROPERTIES OUTPUT_NAME sinew)
  if(SINEW_INSTALL)
    # Optional, so that the headers can be installed without compiling anything.
    install(TARGETS sinew-cli RUNTIME COMPONENT command OPTIONAL)
  endif()
endif()

if(SINEW_BUILD_EXAMPLES)
  add_custom_target(sinew-examples)
  file(GLOB example_sources CONFIGURE_DEPENDS *.cpp)
  foreach(source IN LISTS example_sources)
    cmake_path(GET source STEM name)
    sinew_add_program(example-${name} SOURCES ${source})
    if(NOT MSVC)
      # Each compiles the whole library, and runs for a moment.
      target_compile_options(example-${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
    sinew_add_test(example-${name} example-${name})
    add_dependencies(sinew-examples example-${name})
  endforeach()
endif()
