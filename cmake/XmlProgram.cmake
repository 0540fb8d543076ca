# SimGrid reads platform files in a small program of its own, which the library finds beside itself.
set(xml_program_folder sleepysim-${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_executable(sleepysim_xml_program
  sim/simgrid/xml_program/main.cpp sim/simgrid/xml_program/survey.cpp)
set_target_properties(sleepysim_xml_program PROPERTIES
  OUTPUT_NAME read-simgrid-xml RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${xml_program_folder})
target_link_libraries(sleepysim_xml_program PRIVATE sleepysim_internal SimGrid::SimGrid)
add_dependencies(sleepysim sleepysim_xml_program)
target_compile_definitions(sleepysim_sim PRIVATE
  SLEEPYSIM_XML_PROGRAM="${xml_program_folder}/read-simgrid-xml")
