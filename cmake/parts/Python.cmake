# The Python package, in build/python, if Python and pybind11 are there. Nothing else needs them.
option(SLEEPYSIM_PYTHON "Build the Python package, if Python and pybind11 are found" ON)
include(GNUInstallDirs)

set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH library_to_python ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_PREFIX}/${python_folder})

# The system's own, unless another is asked for: a package must not depend on a user's.
if(NOT DEFINED Python3_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND NOT DEFINED ENV{CONDA_PREFIX}
   AND NOT APPLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
# An interpreter cannot load a library that needs the sanitizers' runtime.
if(SLEEPYSIM_PYTHON AND NOT SLEEPYSIM_SANITIZE)
  find_package(Python3 3.9 QUIET COMPONENTS Interpreter Development.Module)
  find_path(SLEEPYSIM_PYBIND11 pybind11/pybind11.h)
endif()
set_property(SOURCE cli/python_host.cpp PROPERTY COMPILE_DEFINITIONS
  SLEEPYSIM_PYTHON_PROGRAM="${Python3_EXECUTABLE}" SLEEPYSIM_PYTHON_FOLDER="${library_to_python}")

add_custom_target(sleepysim_python ALL)
if(NOT Python3_FOUND OR NOT SLEEPYSIM_PYBIND11)
  message(NOTICE "Building without Python. It needs python3-dev and pybind11-dev.")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/sleepysim)
file(GLOB bindings CONFIGURE_DEPENDS python/bindings/*.cpp)
Python3_add_library(sleepysim_core MODULE WITH_SOABI ${bindings})
target_include_directories(sleepysim_core SYSTEM PRIVATE ${SLEEPYSIM_PYBIND11})
target_link_libraries(sleepysim_core PRIVATE sleepysim sleepysim_internal)
# The glue is large and does little, so it is compiled for size, which is also quicker.
target_compile_options(sleepysim_core PRIVATE -Os)
file(RELATIVE_PATH package_to_library ${CMAKE_INSTALL_PREFIX}/${python_folder}/sleepysim ${CMAKE_INSTALL_FULL_LIBDIR})
# A wheel has the library in a folder of the package's own.
set_target_properties(sleepysim_core PROPERTIES
  OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH "${origin}/lib;${origin}/${package_to_library}")

file(GLOB modules CONFIGURE_DEPENDS python/sleepysim/*.py python/sleepysim/*.pyi python/sleepysim/py.typed)
add_custom_target(sleepysim_modules COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package})
add_dependencies(sleepysim_modules sleepysim_core)
add_dependencies(sleepysim_python sleepysim_modules)

if(SLEEPYSIM_TESTS)
  add_test(NAME python COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider tests/python
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

install(TARGETS sleepysim_core DESTINATION ${python_folder}/sleepysim)
install(FILES ${modules} DESTINATION ${python_folder}/sleepysim)
# Debian's Python looks in that folder under /usr alone. Under another prefix that it knows, such
# as /usr/local, ~/.local or a virtual environment, a .pth file leads it there.
install(CODE "execute_process(COMMAND \"${Python3_EXECUTABLE}\"
  \"${PROJECT_SOURCE_DIR}/python/packaging/add_to_path.py\" \"\${CMAKE_INSTALL_PREFIX}\" ${python_folder})")
