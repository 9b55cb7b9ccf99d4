# What .ci/run needs from the build to check the library's headers.

# The flags that compile one header alone, as a response file.
set(system_dirs $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)
if(TARGET sinew-open-cascade)
  set(system_dirs "${system_dirs};${SINEW_OCCT_INCLUDE_DIR}")
endif()
file(
  GENERATE
  OUTPUT ${PROJECT_BINARY_DIR}/header-flags.txt
  CONTENT "-std=c++20 -Werror $<JOIN:${sinew_warnings}, >
-I \"${PROJECT_SOURCE_DIR}/include\" -isystem \"$<JOIN:${system_dirs},\" -isystem \">\"
")

# Sets `result` to lines that include some programs, each with its main renamed NAME_main.
function(sinew_include_programs result)
  set(lines "")
  foreach(source IN LISTS ARGN)
    cmake_path(GET source STEM name)
    string(APPEND lines "#define main ${name}_main  // NOLINT\n#include \"${source}\"\n#undef main\n")
  endforeach()
  set(${result} "${lines}" PARENT_SCOPE)
endfunction()

# One unit with all the project's code, for clang-tidy. Most of its time goes on Eigen's templates,
# which separate units would each repeat.
file(GLOB_RECURSE everything CONFIGURE_DEPENDS include/*.hpp tests/*_test.cpp tests/support/*.cpp tests/fuzz/*.cpp
     tests/linking/*.cpp)
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp bench/versus/*.cpp)
list(APPEND everything ${benchmarks})
list(PREPEND everything ${PROJECT_SOURCE_DIR}/tests/main.cpp)
list(TRANSFORM everything REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN everything "" includes)
file(GLOB programs CONFIGURE_DEPENDS cmake/consumer/*.cpp examples/*.cpp examples/cli/*.cpp examples/cli/occt/*.cpp)
sinew_include_programs(program_includes ${programs})
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/everything.cpp CONTENT "${includes}${program_includes}")
