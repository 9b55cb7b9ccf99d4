file(GLOB_RECURSE test_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *_test.cpp)
find_package(TBB CONFIG QUIET)
if(NOT TBB_FOUND)
  message(STATUS "Skipping the oneTBB test: TBB is not installed")
  list(REMOVE_ITEM test_sources interop/tbb_test.cpp)
endif()

if(TARGET sinew-open-cascade)
  set(cad_sources support/cad.cpp)
else()
  message(STATUS "Skipping the STEP tests: Open CASCADE is not installed")
  list(REMOVE_ITEM test_sources interop/brep_test.cpp interop/occt_test.cpp interop/step_test.cpp)
endif()

# The examples are run as test cases, so that the headers are read once for both.
file(GLOB example_sources CONFIGURE_DEPENDS ${sinew_examples_dir}/*.cpp)
sinew_include_programs(example_cases ${example_sources})
foreach(source IN LISTS example_sources)
  cmake_path(GET source STEM name)
  string(APPEND example_cases "TEST_CASE(\"example ${name}\") { CHECK(${name}_main() == 0); }\n")
endforeach()
file(GENERATE OUTPUT examples.cpp CONTENT "#include <doctest/doctest.h>\n${example_cases}")

sinew_add_program(
  sinew-tests
  SOURCES ${test_sources} ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp
  PACKAGES doctest Boost
  LIBRARIES doctest::doctest Boost::headers $<TARGET_NAME_IF_EXISTS:TBB::tbb>
            $<TARGET_NAME_IF_EXISTS:sinew-open-cascade>)

if(TARGET sinew-tests)
  target_sources(sinew-tests-objects PRIVATE main.cpp ${cad_sources})
  set_source_files_properties(main.cpp ${cad_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
  target_include_directories(sinew-tests-objects PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(sinew-tests-objects PRIVATE SINEW_EXAMPLES_DIR="${sinew_examples_dir}")
  if(NOT MSVC)
    # -O3 takes longer to compile than it saves in one run of the tests.
    target_compile_options(sinew-tests-objects PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()

  # One entry for each folder. A filter that matches nothing is a failure.
  list(TRANSFORM test_sources REPLACE "/.*" "/" OUTPUT_VARIABLE groups)
  list(REMOVE_DUPLICATES groups)
  list(APPEND groups examples.cpp)
  foreach(group IN LISTS groups)
    string(REGEX REPLACE "/$|\\.cpp$" "" name ${group})
    sinew_add_test(${name} sinew-tests "--source-file=*/tests/${group}*")
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  endforeach()
endif()

if(TARGET sinew-cli)
  foreach(name IN ITEMS run complex report surfaces limits flags solvers)
    sinew_add_test(command-${name} python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/${name}.py
                   $<TARGET_FILE:sinew-cli> ${sinew_examples_dir})
  endforeach()
  sinew_add_test(networks python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/networks.py $<TARGET_FILE:sinew-cli>)
endif()
if(SINEW_HAS_3MF)
  foreach(name IN ITEMS three_mf formats readers)
    sinew_add_test(command-${name} python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/${name}.py $<TARGET_FILE:sinew-cli>)
  endforeach()
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(cases BAD_KERNEL BAD_FIELD BAD_PRIMITIVE)
  set(members third_bound extent simplices)
  foreach(case member IN ZIP_LISTS cases members)
    sinew_add_test(
      missing-${member} ${CMAKE_COMMAND} -D CXX=${CMAKE_CXX_COMPILER}
      -D FLAGS=${PROJECT_BINARY_DIR}/header-flags.txt -D CASE=${case} -D MEMBER=${member}
      -P ${CMAKE_CURRENT_SOURCE_DIR}/errors/check.cmake)
  endforeach()
  sinew_add_test(fast-math ${CMAKE_CXX_COMPILER} @${PROJECT_BINARY_DIR}/header-flags.txt -ffast-math -E -o none.i
                 -x c++ ${PROJECT_SOURCE_DIR}/include/sinew/field/field.hpp)
  set_tests_properties(fast-math PROPERTIES PASS_REGULAR_EXPRESSION "proofs need IEEE arithmetic")

  include(CheckCXXSourceRuns)
  check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"avx2\"); }" SINEW_RUNS_AVX2)
  if(SINEW_RUNS_AVX2)
    sinew_add_test(mixed-flags ${CMAKE_COMMAND} -D CXX=${CMAKE_CXX_COMPILER}
                   -D FLAGS=${PROJECT_BINARY_DIR}/header-flags.txt -P ${CMAKE_CURRENT_SOURCE_DIR}/linking/check.cmake)
  endif()
endif()

if(SINEW_INSTALL)
  set(ways package subdirectory fetch)
  if(TARGET sinew-cli)
    list(APPEND ways deb)
  endif()
  foreach(way IN LISTS ways)
    # One way uses the system's own compiler, which may be another.
    set(compiler $<IF:$<STREQUAL:${way},subdirectory>,c++,${CMAKE_CXX_COMPILER}>)
    sinew_add_test(
      consumer-${way} ${CMAKE_COMMAND} -D WAY=${way} -D BUILD_DIR=${PROJECT_BINARY_DIR}
      -D SOURCE_DIR=${PROJECT_SOURCE_DIR} -D CXX=${compiler}
      -P ${PROJECT_SOURCE_DIR}/cmake/consumer/check.cmake)
  endforeach()
  set_tests_properties(consumer-package PROPERTIES COST 1000)  # The longest starts first.
endif()

# Make builds the targets on its command line in turn, but the parts of one target in parallel.
# This one exists only if no test was skipped.
if(TARGET sinew-tests AND TARGET sinew-cli)
  add_custom_target(sinew-test-programs)
  add_dependencies(sinew-test-programs sinew-tests sinew-cli)
endif()
