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

  # More optimisation of flags and reports would only slow the build. Parsing is real work.
  if(NOT MSVC)
    target_compile_options(sinew-cli-objects PRIVATE $<$<CONFIG:Release>:-O1>)
    set_source_files_properties(cli/packed.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
  endif()

  file(GLOB page_files CONFIGURE_DEPENDS cli/page/*)
  add_custom_command(
    OUTPUT page_files.hpp
    COMMAND ${CMAKE_COMMAND} -D FROM=${CMAKE_CURRENT_SOURCE_DIR}/cli/page -D TO=page_files.hpp
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${page_files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_target(sinew-page DEPENDS page_files.hpp)
  add_dependencies(sinew-cli-objects sinew-page)
  target_include_directories(sinew-cli-objects SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

  # Only gzip, 3MF and VTK's XML need zip and XML libraries. Without them, the command says what to install.
  find_package(EXPAT QUIET)
  find_path(SINEW_MINIZIP_INCLUDE_DIR minizip/unzip.h)
  find_library(SINEW_MINIZIP_LIBRARY minizip)
  find_package(ZLIB QUIET)
  set_source_files_properties(cli/packed.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  if(EXPAT_FOUND AND ZLIB_FOUND AND SINEW_MINIZIP_INCLUDE_DIR AND SINEW_MINIZIP_LIBRARY)
    set(SINEW_HAS_3MF ON PARENT_SCOPE)
    target_include_directories(sinew-cli-objects SYSTEM PRIVATE ${SINEW_MINIZIP_INCLUDE_DIR})
    target_link_libraries(sinew-cli-objects PUBLIC EXPAT::EXPAT ${SINEW_MINIZIP_LIBRARY} ZLIB::ZLIB)
  else()
    message(STATUS "The command will not read gzip, 3MF or VTK's XML: minizip or Expat is not installed")
    set_source_files_properties(cli/packed.cpp PROPERTIES COMPILE_DEFINITIONS SINEW_WITHOUT_3MF)
  endif()

  # Open CASCADE is slow to load, so it is in a module that only STEP and IGES files bring in.
  target_link_libraries(sinew-cli PRIVATE ${CMAKE_DL_LIBS})
  file(RELATIVE_PATH module_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/sinew)
  target_compile_definitions(sinew-cli-objects PRIVATE SINEW_MODULE_DIR="${module_dir}")
  if(TARGET sinew-open-cascade)
    add_library(sinew-occt MODULE cli/occt/module.cpp)
    target_link_libraries(sinew-occt PRIVATE sinew::sinew sinew-options sinew-open-cascade)
    target_compile_options(sinew-occt PRIVATE $<$<CONFIG:Release>:-O1>)
    set_target_properties(sinew-occt PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
                                                LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
    add_dependencies(sinew-cli sinew-occt)
  endif()

  if(SINEW_INSTALL AND TARGET sinew-occt)
    install(TARGETS sinew-occt LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/sinew COMPONENT command OPTIONAL)
  endif()
  if(SINEW_INSTALL)
    # Optional, so that the headers can be installed without compiling anything.
    install(TARGETS sinew-cli RUNTIME COMPONENT command OPTIONAL)
  endif()
endif()

if(SINEW_BUILD_EXAMPLES)
  # Each example is a program of its own, built on request as example-NAME.
  file(GLOB example_sources CONFIGURE_DEPENDS *.cpp)
  foreach(source IN LISTS example_sources)
    cmake_path(GET source STEM name)
    sinew_add_program(example-${name} SOURCES ${source})
    set_target_properties(example-${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    target_compile_definitions(example-${name}-objects PRIVATE SINEW_EXAMPLES_DIR="${sinew_examples_dir}")
  endforeach()
endif()
