target_compile_definitions(sleepysim_cli PRIVATE SLEEPYSIM_VERSION="${PROJECT_VERSION}")

# `sleepysim new --lab N` writes these. A build folder inside a lab is a level deeper, and left out.
file(GLOB lab_files CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${PROJECT_SOURCE_DIR}
     labs/[0-9]*/*)
foreach(file IN LISTS lab_files)
  sleepysim_embed(${file} ${PROJECT_SOURCE_DIR}/${file})
endforeach()

if(SLEEPYSIM_TESTS)
  add_executable(unruly_student tests/labs/unruly/unruly.cpp)
  target_link_libraries(unruly_student PRIVATE sleepysim_main)
  add_dependencies(test_labs unruly_student)
  foreach(folder IN ITEMS compatibility docs install labs)
    target_compile_definitions(test_${folder} PRIVATE SLEEPYSIM_CXX="${CMAKE_CXX_COMPILER}")
  endforeach()
endif()
