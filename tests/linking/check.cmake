# Checks that files with different vector flags can be linked in either order, with the headers alone.
# Without optimisation nothing is inlined, so the linker has the most copies to choose between.
#
# cmake -D CXX=<compiler> -D FLAGS=<response file> -P check.cmake

function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

run(${CXX} @${FLAGS} -c ${CMAKE_CURRENT_LIST_DIR}/mixed_flags.cpp -o narrow.o)
run(${CXX} @${FLAGS} -mavx2 -mfma -c ${CMAKE_CURRENT_LIST_DIR}/mixed_flags.cpp -o wide.o)
foreach(order IN ITEMS "narrow.o;wide.o" "wide.o;narrow.o")
  run(${CXX} ${order} -pthread -o mixed)
  run(./mixed)
endforeach()
