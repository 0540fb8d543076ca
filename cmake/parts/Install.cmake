# `cmake --install`, the .deb, and find_package(sleepysim) for both an installation and this tree.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(sleepysim_main STATIC cli/main.cpp)
target_link_libraries(sleepysim_main PUBLIC sleepysim)
set_target_properties(sleepysim_main PROPERTIES EXPORT_NAME main)
add_dependencies(sleepysim_program sleepysim_main)

# The headers hold inline code, so a program is rebuilt for each minor version.
set_target_properties(sleepysim PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(SLEEPYSIM_SANITIZE)
  target_link_options(sleepysim INTERFACE -fsanitize=address,undefined)
endif()
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(origin $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
set_target_properties(sleepysim_program PROPERTIES INSTALL_RPATH "${origin}/${program_to_library}")

install(TARGETS sleepysim_program)
install(TARGETS sleepysim sleepysim_main EXPORT sleepysim
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS sleepysim_xml_program DESTINATION ${CMAKE_INSTALL_LIBDIR}/${xml_program_folder})
install(DIRECTORY include/sleepysim TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sleepysim)
install(EXPORT sleepysim NAMESPACE sleepysim:: FILE sleepysimConfig.cmake
        DESTINATION ${package_folder})
export(EXPORT sleepysim NAMESPACE sleepysim:: FILE ${PROJECT_BINARY_DIR}/sleepysimConfig.cmake)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/sleepysimConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/sleepysimConfigVersion.cmake DESTINATION ${package_folder})

set(data_folder ${CMAKE_INSTALL_DATADIR}/sleepysim)
install(DIRECTORY platforms/assets/ DESTINATION ${data_folder}/platforms)
install(DIRECTORY docs/examples scenarios DESTINATION ${data_folder})
# Students install this too, so the solutions stay in the source tree.
install(DIRECTORY labs DESTINATION ${data_folder} USE_SOURCE_PERMISSIONS
        PATTERN solutions EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CITATION.cff CONTRIBUTING.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES ${SLEEPYSIM_D3_LICENCE} TYPE DOC RENAME copyright-d3)

install(CODE "execute_process(COMMAND \"$<TARGET_FILE:sleepysim_program>\" completion
  OUTPUT_FILE \"${PROJECT_BINARY_DIR}/completion.bash\" COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${PROJECT_BINARY_DIR}/completion.bash RENAME sleepysim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sleepysim project")
set(CPACK_PACKAGE_DESCRIPTION "Runs protocols on simulated networks, checks them and searches for attacks.
Includes the C++ library and the Python package for protocols of your own, and teaching labs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, cmake (>= 3.22), g++ (>= 4:11), make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
include(CPack)
