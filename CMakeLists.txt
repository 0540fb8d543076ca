cmake_minimum_required(VERSION 3.22)
project(sleepysim VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Simulator for Byzantine broadcast and agreement in the sleepy model")

option(SLEEPYSIM_TESTS "Build the tests and benchmarks" ON)
option(SLEEPYSIM_WERROR "Treat warnings as errors" OFF)
option(SLEEPYSIM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SLEEPYSIM_POSIX_ONLY "Make no call that only Linux has" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Layers.cmake)

# A layer includes only from the layers before it.
sleepysim_layer(support LINKS yaml-cpp::yaml-cpp Iconv::Iconv ${CMAKE_DL_LIBS})
sleepysim_layer(sim LINKS SimGrid::SimGrid Boost::headers)
sleepysim_layer(protocols)
sleepysim_layer(adversaries)
sleepysim_layer(platforms LINKS Boost::headers pugixml::pugixml)
sleepysim_layer(runner)
sleepysim_layer(studies LINKS Threads::Threads)
sleepysim_layer(reports)
sleepysim_layer(teaching)
sleepysim_layer(cli LINKS CLI11::CLI11)

include(cmake/XmlProgram.cmake)

add_executable(sleepysim_program cli/main.cpp)
set_target_properties(sleepysim_program PROPERTIES OUTPUT_NAME sleepysim)
target_link_libraries(sleepysim_program PRIVATE sleepysim)

if(SLEEPYSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()

file(GLOB parts CONFIGURE_DEPENDS cmake/parts/*.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
