# Reports draw with D3 version 5, which is compiled in so that a page works offline.
sleepysim_embed(d3/d3.min.js ${SLEEPYSIM_D3})
sleepysim_embed(d3/licence ${SLEEPYSIM_D3_LICENCE})

# Maps show Natural Earth's coastlines, which are in the public domain. PLplot's data has them.
cmake_path(CONVERT "$ENV{CMAKE_PREFIX_PATH}" TO_CMAKE_PATH_LIST prefixes)
set(plplot_folders)
foreach(prefix IN LISTS CMAKE_PREFIX_PATH prefixes CMAKE_SYSTEM_PREFIX_PATH)
  file(GLOB folders ${prefix}/share/plplot*)
  list(APPEND plplot_folders ${folders})
endforeach()
find_file(SLEEPYSIM_COASTLINES globe.shp PATHS ${plplot_folders} NO_DEFAULT_PATH
          DOC "Natural Earth's coastlines, as a shapefile")
if(SLEEPYSIM_COASTLINES)
  sleepysim_embed(natural-earth/coastlines.shp ${SLEEPYSIM_COASTLINES})
  install(FILES reports/page/copyright-natural-earth TYPE DOC)
else()
  message(NOTICE "No coastlines were found, so the maps in reports will have none. "
                 "Install libplplot-data, or set SLEEPYSIM_COASTLINES to a shapefile.")
endif()

if(SLEEPYSIM_TESTS)
  add_test(NAME browser WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${PROJECT_SOURCE_DIR}/tests/browser/run $<TARGET_FILE:sleepysim_program>)
  if(NOT SLEEPYSIM_COASTLINES)
    set_tests_properties(browser PROPERTIES ENVIRONMENT SLEEPYSIM_NO_COASTLINES=1)
  endif()
endif()
