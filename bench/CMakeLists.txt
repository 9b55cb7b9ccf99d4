file(GLOB benchmark_sources CONFIGURE_DEPENDS *.cpp)
sinew_add_program(
  sinew-bench
  SOURCES ${benchmark_sources}
  PACKAGES benchmark Boost
  LIBRARIES benchmark::benchmark_main Boost::headers)

if(TARGET sinew-bench)
  target_compile_definitions(sinew-bench PRIVATE SINEW_EXAMPLES_DIR="${sinew_examples_dir}")
endif()
