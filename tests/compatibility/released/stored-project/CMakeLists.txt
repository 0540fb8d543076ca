cmake_minimum_required(VERSION 3.22)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type")
project(stored-project CXX)
find_package(sleepysim REQUIRED)

add_executable(program protocol.cpp adversary.cpp)
set_target_properties(program PROPERTIES OUTPUT_NAME stored-project)
target_link_libraries(program PRIVATE sleepysim::main)
