find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# Test code is compiled unoptimized, which halves its build time. The library stays optimized.
add_compile_options(-O0)

add_library(test_harness OBJECT harness/harness.cpp)
target_link_libraries(test_harness PUBLIC
  sleepysim sleepysim_internal GTest::gmock GTest::gtest_main rapidcheck)

# Each folder with *_test.cpp files is one test program, made of all its sources.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_harness)
  add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# These are optimized, since the search runs them many times. A benchmark has them too.
file(GLOB planted CONFIGURE_DEPENDS planted/*/*.cpp)
add_library(planted_protocols OBJECT ${planted})
target_compile_options(planted_protocols PRIVATE -O2)
target_link_libraries(planted_protocols PUBLIC sleepysim)
target_link_libraries(test_planted PRIVATE planted_protocols)

# The tests of `flow` play an actor of their own.
target_link_libraries(test_network PRIVATE SimGrid::SimGrid)
