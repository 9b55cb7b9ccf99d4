# What .ci/run needs from the build to check the library's headers.

# The flags that compile one header alone, as a response file.
set(eigen_dirs $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)
file(
  GENERATE
  OUTPUT ${PROJECT_BINARY_DIR}/header-flags.txt
  CONTENT "-std=c++20 -Werror $<JOIN:${sinew_warnings}, >
-I \"${PROJECT_SOURCE_DIR}/include\" -isystem \"$<JOIN:${eigen_dirs},\" -isystem \">\"
")

# A unit with every header, so that clang-tidy also sees those that no program includes.
file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR}/include CONFIGURE_DEPENDS include/*.hpp)
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN headers "" includes)

# The examples join it, each with its main renamed, since any unit takes minutes to tidy.
file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(example IN LISTS examples)
  cmake_path(GET example STEM name)
  string(APPEND sinew_example_includes
         "#define main ${name}_main  // NOLINT\n#include \"${example}\"\n#undef main\n")
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/all_headers.cpp CONTENT "${includes}${sinew_example_includes}")
add_library(sinew-headers OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/all_headers.cpp)
target_link_libraries(sinew-headers PRIVATE sinew::sinew sinew-options)
