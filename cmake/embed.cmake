# Turns the files of the report's page into a header of string constants:
#
#   cmake -D FROM=examples/cli/page -D TO=DIR/page_files.hpp -P cmake/embed.cmake
#
# A file such as style.css becomes the constant `style_css`. The scripts are joined, main.js last,
# into `script`, whose SHA-256 is `script_digest`. The rule that runs this must depend on FROM/*.
cmake_minimum_required(VERSION 3.21)

if(NOT FROM OR NOT TO)
  message(FATAL_ERROR "Usage: cmake -D FROM=FOLDER -D TO=HEADER -P embed.cmake")
endif()
cmake_path(ABSOLUTE_PATH FROM)

function(add_constant name text)
  string(APPEND constants "inline constexpr std::string_view ${name} = R\"sinew(${text})sinew\";\n\n")
  set(constants "${constants}" PARENT_SCOPE)
endfunction()

file(GLOB documents RELATIVE "${FROM}" "${FROM}/*.html" "${FROM}/*.css" "${FROM}/*.svg")
foreach(document IN LISTS documents)
  file(READ "${FROM}/${document}" text)
  string(MAKE_C_IDENTIFIER "${document}" name)
  add_constant(${name} "${text}")
endforeach()

file(GLOB parts RELATIVE "${FROM}" "${FROM}/*.js")
list(REMOVE_ITEM parts main.js)
set(script "\"use strict\";\n")
foreach(part IN LISTS parts ITEMS main.js)
  file(READ "${FROM}/${part}" text)
  string(APPEND script "\n${text}")
endforeach()
add_constant(script "${script}")

string(SHA256 digest "${script}")
string(REGEX REPLACE "(..)" "0x\\1, " digest "${digest}")

file(
  WRITE "${TO}"
  "// Made by cmake/embed.cmake. Edit the page's own files instead.
#pragma once

#include <array>
#include <string_view>

namespace cli::page_files {

${constants}inline constexpr std::array<unsigned char, 32> script_digest = {${digest}};

}  // namespace cli::page_files
")
