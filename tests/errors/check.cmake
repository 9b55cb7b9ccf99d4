# Checks that a type without a required member gets a short error, which names the member.
#
# cmake -D CXX=<compiler> -D FLAGS=<response file> -D CASE=<macro> -D MEMBER=<name> -P check.cmake

set(most_lines 40)

set(ENV{LC_ALL} C)
execute_process(
  COMMAND ${CXX} @${FLAGS} -fsyntax-only -D SINEW_COMPILED -D ${CASE} ${CMAKE_CURRENT_LIST_DIR}/missing_member.cpp
  ERROR_VARIABLE output)
message("${output}")

string(REGEX MATCHALL "error:" errors "${output}")
string(REGEX MATCHALL "\n" lines "${output}")
list(LENGTH errors error_count)
list(LENGTH lines line_count)

if(NOT output MATCHES "note: [^\n]*\\.${MEMBER}\\([^\n]* invalid")
  message(FATAL_ERROR "The compiler did not name the missing member '${MEMBER}'.")
endif()
if(error_count GREATER 2 OR line_count GREATER most_lines)
  message(FATAL_ERROR "The compiler gave ${error_count} errors in ${line_count} lines.")
endif()
