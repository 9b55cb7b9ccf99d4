# sinew_add_compiled(<include-dir>)
#
# Defines sinew::compiled, which compiles the bodies in the headers' .ipp files. The sources and the installed
# package both call this, so the library always has its user's compiler and flags.
function(sinew_add_compiled include_dir)
  add_library(sinew-compiled STATIC EXCLUDE_FROM_ALL)

  # Stages that share code share a unit, as long as that compiles in well under a minute. The longest come first.
  file(GLOB_RECURSE bodies RELATIVE ${include_dir} CONFIGURE_DEPENDS ${include_dir}/sinew/*.ipp)
  foreach(stages IN ITEMS "io|workflow" "core|geometry|kernel|skeleton|critical" "thickness|mould" field "mesh|network" fairing spline "morse|recommend")
    set(includes ${bodies})
    list(FILTER includes INCLUDE REGEX "^sinew/(${stages})/")
    list(FILTER bodies EXCLUDE REGEX "^sinew/(${stages})/")
    list(TRANSFORM includes REPLACE "(.+)" "#include <\\1>")
    list(JOIN includes "\n" text)
    string(MAKE_C_IDENTIFIER ${stages} name)
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/sinew-units/${name}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "${text}\n")
    target_sources(sinew-compiled PRIVATE ${unit})
  endforeach()
  if(bodies)
    message(FATAL_ERROR "No unit of sinew::compiled holds ${bodies}")
  endif()

  target_precompile_headers(sinew-compiled PRIVATE <filesystem> <map> <sinew/core/executor.hpp> <sinew/field/field.hpp>
                            <sinew/geometry/detail/box_tree.hpp>)
  target_compile_definitions(sinew-compiled PUBLIC SINEW_COMPILED)
  target_link_libraries(sinew-compiled PUBLIC sinew::sinew)
  set_target_properties(sinew-compiled PROPERTIES OUTPUT_NAME sinew POSITION_INDEPENDENT_CODE ON
                                                  VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF)

  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_NM AND CMAKE_OBJCOPY)
    target_compile_options(sinew-compiled PRIVATE -fno-lto)  # Its symbols must be final.
    add_custom_command(
      TARGET sinew-compiled POST_BUILD
      COMMAND ${CMAKE_COMMAND} -D ARCHIVE=$<TARGET_FILE:sinew-compiled> -D NM=${CMAKE_NM} -D OBJCOPY=${CMAKE_OBJCOPY}
              -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/isolate.cmake
      VERBATIM)
  endif()

  # A body is not replaced at load time, so it may be inlined although the code is position-independent.
  target_compile_options(sinew-compiled PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

  # The bodies that need Boost leave themselves out where it is missing.
  find_package(Boost CONFIG QUIET)
  target_link_libraries(sinew-compiled PRIVATE $<TARGET_NAME_IF_EXISTS:Boost::headers>)

  # Unlike an alias, this name survives when a user exports a target that links it.
  add_library(sinew::compiled INTERFACE IMPORTED GLOBAL)
  target_link_libraries(sinew::compiled INTERFACE sinew-compiled)
endfunction()
