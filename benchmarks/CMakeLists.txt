find_package(benchmark REQUIRED)

# Each *_benchmark.cpp is a program. `scripts/benchmark NAME` builds and runs one.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE
    sleepysim sleepysim_internal SimGrid::SimGrid benchmark::benchmark)
  add_dependencies(benchmarks ${name})
endforeach()

target_link_libraries(planted_benchmark PRIVATE planted_protocols)
target_sources(tcp_error_benchmark PRIVATE ns3/cases.cpp ns3/replay_job.cpp)
target_link_libraries(tcp_error_benchmark PRIVATE CLI11::CLI11)

# ns-3 is optional, and under the GPL: only this program links to it, and it is never installed.
find_path(NS3_INCLUDE_DIR ns3/tcp-cubic.h)
set(ns3_libraries "")
foreach(module core network internet point-to-point traffic-control)
  find_library(NS3_${module}_LIBRARY ns3-${module})
  list(APPEND ns3_libraries ${NS3_${module}_LIBRARY})
endforeach()
if(NS3_INCLUDE_DIR AND NOT ns3_libraries MATCHES "NOTFOUND")
  add_executable(ns3_replay EXCLUDE_FROM_ALL ns3/replay.cpp)
  target_include_directories(ns3_replay SYSTEM PRIVATE ${NS3_INCLUDE_DIR})
  target_link_libraries(ns3_replay PRIVATE ${ns3_libraries})
  # Older versions of ns-3 have constructors that C++20 forbids.
  file(STRINGS ${NS3_INCLUDE_DIR}/ns3/singleton.h old_constructors REGEX "~Singleton<T>")
  if(old_constructors)
    set_target_properties(ns3_replay PROPERTIES CXX_STANDARD 17)
  endif()
  add_dependencies(tcp_error_benchmark ns3_replay)
endif()
