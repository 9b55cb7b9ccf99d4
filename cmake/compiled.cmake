# sinew_add_compiled(<include-dir>)
#
# Defines sinew::compiled, which compiles the bodies in the headers' .ipp files, one unit for each stage. The
# sources and the installed package both call this, so the library always has its user's compiler and flags.
function(sinew_add_compiled include_dir)
  file(GLOB_RECURSE bodies RELATIVE ${include_dir} CONFIGURE_DEPENDS ${include_dir}/sinew/*.ipp)
  list(TRANSFORM bodies REPLACE "^sinew/([^/]+)/.*" "\\1" OUTPUT_VARIABLE stages)
  list(REMOVE_DUPLICATES stages)

  add_library(sinew-compiled STATIC EXCLUDE_FROM_ALL)
  foreach(stage IN LISTS stages)
    set(includes ${bodies})
    list(FILTER includes INCLUDE REGEX "^sinew/${stage}/")
    list(TRANSFORM includes REPLACE "(.+)" "#include <\\1>")
    list(JOIN includes "\n" text)
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/sinew-units/${stage}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "${text}\n")
    target_sources(sinew-compiled PRIVATE ${unit})
  endforeach()

  target_compile_definitions(sinew-compiled PUBLIC SINEW_COMPILED)
  target_link_libraries(sinew-compiled PUBLIC sinew::sinew)
  set_target_properties(sinew-compiled PROPERTIES OUTPUT_NAME sinew POSITION_INDEPENDENT_CODE ON
                                                  VISIBILITY_INLINES_HIDDEN ON)

  # The bodies that need Boost leave themselves out where it is missing.
  find_package(Boost CONFIG QUIET)
  target_link_libraries(sinew-compiled PRIVATE $<TARGET_NAME_IF_EXISTS:Boost::headers>)

  # Unlike an alias, this name survives when a user exports a target that links it.
  add_library(sinew::compiled INTERFACE IMPORTED GLOBAL)
  target_link_libraries(sinew::compiled INTERFACE sinew-compiled)
endfunction()
