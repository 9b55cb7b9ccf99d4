# Builds the consumer against an installation that has been moved, then against the sources.
# Run in a scratch directory as: cmake -D BUILD_DIR=... -D SOURCE_DIR=... -D CXX=... -P check.cmake

function(run_cmake)
  execute_process(COMMAND ${CMAKE_COMMAND} ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(build_consumer directory setting)
  run_cmake(-S ${CMAKE_CURRENT_LIST_DIR} -B ${directory} -D CMAKE_CXX_COMPILER=${CXX} -D ${setting})
  run_cmake(--build ${directory})
endfunction()

set(scratch ${CMAKE_CURRENT_BINARY_DIR}/consumer)
file(REMOVE_RECURSE ${scratch})

run_cmake(--install ${BUILD_DIR} --component library --prefix ${scratch}/installed)
file(RENAME ${scratch}/installed ${scratch}/moved)

build_consumer(${scratch}/from-package CMAKE_PREFIX_PATH=${scratch}/moved)
build_consumer(${scratch}/from-sources SINEW_SOURCE_DIR=${SOURCE_DIR})
