# sinew_add_peer(<name> HEADER <file> [LIBRARIES <name>...])
#
# Adds a comparison, unless the header or one of the libraries is missing. versus/<name>.cpp holds
# its benchmarks. peers/<name>.cpp drives the other library, in a unit of its own that is compiled
# with the same flags.
function(sinew_add_peer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER" "LIBRARIES")
  find_path(SINEW_${name}_INCLUDE_DIR ${arg_HEADER})
  set(libraries "")
  foreach(library IN LISTS arg_LIBRARIES)
    find_library(SINEW_${library}_LIBRARY ${library})
    list(APPEND libraries ${SINEW_${library}_LIBRARY})
  endforeach()
  if(NOT SINEW_${name}_INCLUDE_DIR OR libraries MATCHES "-NOTFOUND")
    message(STATUS "Skipping the comparison with ${name}: it is not installed")
    return()
  endif()

  add_library(sinew-peer-${name} OBJECT peers/${name}.cpp)
  target_include_directories(sinew-peer-${name} SYSTEM PRIVATE ${SINEW_${name}_INCLUDE_DIR})
  target_link_libraries(sinew-peer-${name} PRIVATE sinew-options Boost::headers ${libraries})
  target_link_libraries(sinew-bench PRIVATE sinew-peer-${name})
  target_sources(sinew-bench-objects PRIVATE versus/${name}.cpp)
endfunction()

sinew_add_peer(gudhi HEADER gudhi/Bitmap_cubical_complex.h)
sinew_add_peer(cgal HEADER CGAL/make_surface_mesh.h LIBRARIES mpfr gmp)
sinew_add_peer(openvdb HEADER openvdb/openvdb.h LIBRARIES openvdb tbb)

# CGAL's interval arithmetic changes the rounding mode.
if(TARGET sinew-peer-cgal AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(sinew-peer-cgal PRIVATE -frounding-math)
endif()
