# One shared library holds every layer, so protocols and commands that register themselves are
# never dropped by the linker.
add_library(sleepysim SHARED)
target_compile_features(sleepysim PUBLIC cxx_std_20)
target_include_directories(sleepysim PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# Where the linker can, it makes calls within the library direct.
include(CheckLinkerFlag)
check_linker_flag(CXX -Wl,-Bsymbolic-functions SLEEPYSIM_SYMBOLIC_FUNCTIONS)
if(SLEEPYSIM_SYMBOLIC_FUNCTIONS)
  target_link_options(sleepysim PRIVATE -Wl,-Bsymbolic-functions)
endif()

# What the project's own code sees beyond the installed headers.
add_library(sleepysim_internal INTERFACE)
target_include_directories(sleepysim_internal INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(sleepysim_internal INTERFACE fmt::fmt nlohmann_json::nlohmann_json)

# A target for a folder: its sources, and the files of every assets/ folder inside it.
function(sleepysim_layer folder)
  cmake_parse_arguments(ARG "" "" "LINKS" ${ARGN})
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folder}/*)
  set(sources ${files})
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "/assets/|/xml_program/|^cli/main\\.cpp$")
  if(NOT sources)
    return()
  endif()
  add_library(sleepysim_${folder} OBJECT ${sources})
  target_link_libraries(sleepysim_${folder} PRIVATE sleepysim_internal ${ARG_LINKS})
  target_sources(sleepysim PRIVATE $<TARGET_OBJECTS:sleepysim_${folder}>)
  target_link_libraries(sleepysim PRIVATE fmt::fmt ${ARG_LINKS})

  list(FILTER files INCLUDE REGEX "/assets/")
  foreach(file IN LISTS files)
    sleepysim_embed(${file} ${PROJECT_SOURCE_DIR}/${file})
  endforeach()
endfunction()
