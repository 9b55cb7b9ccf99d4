# `cpack` makes an archive and, where dpkg is, a Debian package, of the headers and the command.

# Otherwise cpack would first build the tests and the benchmarks.
set(CMAKE_SKIP_INSTALL_ALL_DEPENDENCY ON)

set(CPACK_GENERATOR TGZ)
find_program(SINEW_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(SINEW_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

# A native command runs only on processors like this one, so its packages say so.
set(CPACK_SYSTEM_NAME ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
if(SINEW_NATIVE)
  string(APPEND CPACK_SYSTEM_NAME -native)
endif()

set(CPACK_PACKAGE_CONTACT "The Sinew project" CACHE STRING "The maintainer of the Debian package")
set(CPACK_PACKAGE_VENDOR Sinew)
set(CPACK_PACKAGE_DESCRIPTION "A header-only C++20 library and a command that skin skeletons and prepare the solids for manufacture.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libboost-dev)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
