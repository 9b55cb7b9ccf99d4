file(GLOB_RECURSE test_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *_test.cpp)
find_package(TBB CONFIG QUIET)
if(NOT TBB_FOUND)
  message(STATUS "Skipping the oneTBB test: TBB is not installed")
  list(REMOVE_ITEM test_sources interop/tbb_test.cpp)
endif()

sinew_add_program(
  sinew-tests
  SOURCES ${test_sources}
  PACKAGES doctest Boost
  LIBRARIES doctest::doctest Boost::headers $<TARGET_NAME_IF_EXISTS:TBB::tbb>)

if(TARGET sinew-tests)
  target_sources(sinew-tests PRIVATE main.cpp)
  set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(sinew-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(sinew-tests PRIVATE SINEW_EXAMPLES_DIR="${sinew_examples_dir}")
  if(NOT MSVC)
    # -O3 takes longer to compile than it saves in one run of the tests.
    target_compile_options(sinew-tests PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()

  # One entry for each folder. A filter that matches nothing is a failure.
  list(TRANSFORM test_sources REPLACE "/.*" "/" OUTPUT_VARIABLE groups)
  list(REMOVE_DUPLICATES groups)
  foreach(group IN LISTS groups)
    string(REGEX REPLACE "/$|_test\\.cpp$" "" name ${group})
    sinew_add_test(${name} sinew-tests "--source-file=*/tests/${group}*")
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  endforeach()
endif()

file(GLOB command_test CONFIGURE_DEPENDS cli/run.py)
if(command_test AND TARGET sinew-cli)
  sinew_add_test(command python3 -B ${command_test} $<TARGET_FILE:sinew-cli> ${sinew_examples_dir})
endif()
if(TARGET sinew-cli)
  sinew_add_test(networks python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/networks.py $<TARGET_FILE:sinew-cli>)
endif()
if(SINEW_HAS_3MF)
  sinew_add_test(three-mf python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/three_mf.py
                 $<TARGET_FILE:sinew-cli>)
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
endif()

if(SINEW_INSTALL)
  sinew_add_test(
    consumer ${CMAKE_COMMAND} -D BUILD_DIR=${PROJECT_BINARY_DIR} -D SOURCE_DIR=${PROJECT_SOURCE_DIR}
    -D CXX=${CMAKE_CXX_COMPILER} -P ${PROJECT_SOURCE_DIR}/cmake/consumer/check.cmake)
endif()

# Make builds the targets on its command line in turn, but the parts of one target in parallel.
# This one exists only if no test was skipped.
if(TARGET sinew-tests AND TARGET sinew-cli AND TARGET sinew-examples)
  add_custom_target(sinew-test-programs)
  add_dependencies(sinew-test-programs sinew-tests sinew-cli sinew-examples)
endif()
