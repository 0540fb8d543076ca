list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost is found by its own package file.
endif()

# All are looked for before giving up, so that one message names everything that is missing.
set(missing)
macro(sleepysim_need package)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${package})
  elseif(${ARGC} GREATER 1 AND ${package}_VERSION VERSION_LESS "${ARGN}")
    list(APPEND missing "${package} ${ARGN} or later (found ${${package}_VERSION})")
  endif()
endmacro()

sleepysim_need(Threads)
sleepysim_need(Iconv)
sleepysim_need(SimGrid 3.30)
sleepysim_need(Boost)
sleepysim_need(yaml-cpp 0.7)
sleepysim_need(fmt 8)
sleepysim_need(nlohmann_json 3.9)
sleepysim_need(pugixml)
sleepysim_need(CLI11 2.1)
sleepysim_need(D3)
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "Not found: ${missing}. See docs/guides/install.md.")
endif()

# yaml-cpp 0.7 exports its target without a namespace.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

set(tried_simgrid_versions 3.30 3.32 3.35 4.0 4.1)
message(NOTICE "Using SimGrid ${SimGrid_VERSION}: ${SIMGRID_LIBRARY}")
if(NOT SimGrid_VERSION IN_LIST tried_simgrid_versions)
  list(JOIN tried_simgrid_versions ", " tried)
  message(WARNING "SimGrid ${SimGrid_VERSION} has not been tried with sleepysim, unlike ${tried}. "
                  "Run scripts/test before you trust its results.")
endif()
