# Defines sinew-open-cascade, for sinew/interop/occt.hpp, if Open CASCADE is installed. Its own CMake
# package is not used, because Debian's asks for every module's development files.

find_path(SINEW_OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade)

# Version 7.8 renamed the libraries for STEP and IGES. The headers say which names to look for, so
# that two installed versions are not mixed.
set(occt_exchange TKSTEP TKSTEPBase TKIGES)
if(EXISTS "${SINEW_OCCT_INCLUDE_DIR}/Standard_Version.hxx")
  file(STRINGS ${SINEW_OCCT_INCLUDE_DIR}/Standard_Version.hxx occt_version
       REGEX "^#define +OCC_VERSION_COMPLETE")
  string(REGEX MATCH "[0-9.]+" occt_version "${occt_version}")
  if(occt_version VERSION_GREATER_EQUAL 7.8)
    set(occt_exchange TKDESTEP TKDEIGES)
  endif()
endif()

set(occt_libraries "")
foreach(name IN ITEMS ${occt_exchange} TKXSBase TKFillet TKMesh TKShHealing TKBO TKPrim TKTopAlgo TKGeomAlgo TKBRep
                      TKGeomBase TKG3d TKG2d TKMath TKernel)
  find_library(SINEW_OCCT_${name} ${name} HINTS ${SINEW_OCCT_INCLUDE_DIR}/../../lib)
  mark_as_advanced(SINEW_OCCT_${name})
  list(APPEND occt_libraries ${SINEW_OCCT_${name}})
endforeach()

if(SINEW_OCCT_INCLUDE_DIR AND NOT occt_libraries MATCHES NOTFOUND)
  add_library(sinew-open-cascade INTERFACE)
  target_include_directories(sinew-open-cascade SYSTEM INTERFACE ${SINEW_OCCT_INCLUDE_DIR})
  target_link_libraries(sinew-open-cascade INTERFACE ${occt_libraries})
else()
  message(STATUS "STEP and IGES will not be read: libocct-data-exchange-dev is not installed")
endif()
