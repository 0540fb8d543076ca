# Defines SimGrid::SimGrid and SimGrid_VERSION. SimGrid_ROOT or CMAKE_PREFIX_PATH names its prefix.
find_path(SIMGRID_INCLUDE_DIR simgrid/s4u.hpp PATHS /opt/simgrid/include)
# The library beside the headers comes first, so that the two are of one version.
find_library(SIMGRID_LIBRARY simgrid NO_DEFAULT_PATH
             HINTS ${SIMGRID_INCLUDE_DIR}/../lib ${SIMGRID_INCLUDE_DIR}/../lib64)
find_library(SIMGRID_LIBRARY simgrid)

if(EXISTS ${SIMGRID_INCLUDE_DIR}/simgrid/version.h)
  file(READ ${SIMGRID_INCLUDE_DIR}/simgrid/version.h header)
  string(REGEX MATCH "_MAJOR +([0-9]+).*_MINOR +([0-9]+).*_PATCH +([0-9]+)" match "${header}")
  string(REGEX REPLACE "\\.0$" "" SimGrid_VERSION ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SimGrid
  REQUIRED_VARS SIMGRID_LIBRARY SIMGRID_INCLUDE_DIR VERSION_VAR SimGrid_VERSION)

if(SimGrid_FOUND AND NOT TARGET SimGrid::SimGrid)
  add_library(SimGrid::SimGrid UNKNOWN IMPORTED)
  set_target_properties(SimGrid::SimGrid PROPERTIES
    IMPORTED_LOCATION ${SIMGRID_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${SIMGRID_INCLUDE_DIR})
endif()
