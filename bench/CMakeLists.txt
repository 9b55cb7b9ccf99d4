file(GLOB benchmark_sources CONFIGURE_DEPENDS *.cpp)
sinew_add_program(
  sinew-bench
  SOURCES ${benchmark_sources}
  PACKAGES benchmark Boost
  LIBRARIES benchmark::benchmark_main Boost::headers)

if(NOT TARGET sinew-bench)
  return()
endif()
target_compile_definitions(sinew-bench-objects PRIVATE SINEW_EXAMPLES_DIR="${sinew_examples_dir}")

option(SINEW_BENCH_PEERS "Compare with GUDHI, CGAL and OpenVDB, where they are installed" OFF)
if(SINEW_BENCH_PEERS)
  include(peers.cmake)
endif()
