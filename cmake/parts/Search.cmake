# The benchmarks measure the search's power on the mutants and planted flaws that the tests keep.
if(TARGET search_benchmark)
  file(GLOB mutants CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/search/mutants_*.cpp)
  target_sources(search_benchmark PRIVATE ${mutants})
endif()
if(TARGET planted_benchmark)
  target_link_libraries(planted_benchmark PRIVATE planted_protocols)
endif()
