set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# An installation finds a SimGrid that is outside the system's folders.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Fused multiply-add would make results depend on the compiler and the processor.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off
                    -fno-semantic-interposition -fvisibility-inlines-hidden)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises these falsely inside std::string and std::optional (GCC bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # Newer ones warn of what libstdc++ 12 uses inside std::stable_sort.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(SLEEPYSIM_POSIX_ONLY)
  add_compile_definitions(SLEEPYSIM_POSIX_ONLY)
endif()
if(SLEEPYSIM_WERROR)
  add_compile_options(-Werror)
endif()
if(SLEEPYSIM_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined
                      -D_GLIBCXX_ASSERTIONS)
  add_compile_definitions(SLEEPYSIM_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

# Large enough to parse the heavy headers seldom, small enough to keep every core busy.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24 CACHE STRING "Sources in one unity file")
