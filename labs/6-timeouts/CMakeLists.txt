cmake_minimum_required(VERSION 3.22)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type")
project(lab CXX)
find_package(sleepysim REQUIRED)

add_executable(lab given.cpp reliable.cpp views.cpp)
target_link_libraries(lab PRIVATE sleepysim::main)
