# Builds and runs the main job in a project outside the checkout, in one WAY: package, subdirectory or
# fetch. The first links sinew::compiled; the others define it too, but link the headers alone. Or,
# with the way deb, runs it with the command from CPack's archive and Debian package.
#
# cmake -D WAY=... -D BUILD_DIR=... -D SOURCE_DIR=... -D CXX=... -P check.cmake

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE scratch OUTPUT_STRIP_TRAILING_WHITESPACE)

# Leaves what the command printed in `output`, which must match a pattern.
function(run pattern)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch} RESULT_VARIABLE status
                  OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT status EQUAL 0 OR NOT output MATCHES "${pattern}")
    message(FATAL_ERROR "In ${scratch}, expected '${pattern}' from: ${ARGN}\n${output}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

function(check_consumer setting target)
  file(COPY ${CMAKE_CURRENT_LIST_DIR}/CMakeLists.txt ${CMAKE_CURRENT_LIST_DIR}/own_matrices.cpp
            ${SOURCE_DIR}/examples/first_mesh.cpp DESTINATION ${scratch})
  run(".*" ${CMAKE_COMMAND} -S . -B build -G "Unix Makefiles" -D CMAKE_CXX_COMPILER=${CXX} -D ${setting}
      -D SINEW_TARGET=${target})
  run(".*" ${CMAKE_COMMAND} --build build)
  run("0 tests failed out of [12]\n" ${CMAKE_CTEST_COMMAND} --test-dir build --output-on-failure)
  file(GLOB_RECURSE archives ${scratch}/build/libsinew.a)
  if(target STREQUAL "sinew::sinew" AND archives)
    message(FATAL_ERROR "sinew::compiled was built, though nothing links it")
  endif()
  file(READ ${scratch}/build/CMakeFiles/consumer.dir/first_mesh.cpp.o.d headers)
  # libstdc++ asks whether tbb/tbb.h exists, which Clang lists; a real use goes on to oneapi/.
  if(headers MATCHES "/(boost|oneapi|opencascade|nlohmann)/")
    message(FATAL_ERROR "The main job needs more than Eigen: ${CMAKE_MATCH_1}")
  endif()
endfunction()

if(WAY STREQUAL "package")
  run(".*" ${CMAKE_COMMAND} --install ${BUILD_DIR} --component library --prefix installed)
  file(RENAME ${scratch}/installed ${scratch}/moved)
  check_consumer(CMAKE_PREFIX_PATH=${scratch}/moved sinew::compiled)
  run("moved.*eigen" ${CMAKE_COMMAND} -E env PKG_CONFIG_PATH=${scratch}/moved/share/pkgconfig pkg-config --cflags sinew)
  separate_arguments(flags UNIX_COMMAND "${output}")
  run("sinew/core/geometry.hpp" ${CXX} -std=c++20 ${flags} -M first_mesh.cpp)
elseif(WAY STREQUAL "subdirectory")
  check_consumer(SINEW_SOURCES=${SOURCE_DIR} sinew::sinew)
elseif(WAY STREQUAL "fetch")
  file(COPY ${SOURCE_DIR}/CMakeLists.txt ${SOURCE_DIR}/cmake ${SOURCE_DIR}/include DESTINATION ${scratch}/repository)
  run(".*" git -C repository init --initial-branch=main)
  run(".*" git -C repository add .)
  run(".*" git -C repository -c user.name=check -c user.email= -c commit.gpgsign=false commit -m Sinew)
  check_consumer(SINEW_REPOSITORY=file://${scratch}/repository sinew::sinew)
else()
  run(".*" ${CMAKE_CPACK_COMMAND} --config ${BUILD_DIR}/CPackConfig.cmake -B .)
  file(GLOB archive ${scratch}/*.tar.gz)
  file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${scratch}/from-archive)
  file(GLOB package ${scratch}/*.deb)
  if(package)
    run("libeigen3-dev" dpkg-deb --field ${package} Depends)
    run(".*" dpkg-deb --extract ${package} from-package)
  endif()
  file(GLOB commands ${scratch}/from-*/*/bin/sinew)
  if(NOT commands)
    message(FATAL_ERROR "The packages in ${scratch} have no command")
  endif()
  foreach(command IN LISTS commands)
    run("genus 1" ${command} mesh ${SOURCE_DIR}/examples/models/bottle_opener.sinew -o opener.stl)
    if(EXISTS ${BUILD_DIR}/bin/sinew-occt.so)
      run(".*" ${command} spline opener.stl --method quad --tolerance 0.1 -o opener.step)
      run("radius" ${command} thickness opener.step --at 0 0 0)
    endif()
  endforeach()
endif()
file(REMOVE_RECURSE ${scratch})
