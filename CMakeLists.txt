cmake_minimum_required(VERSION 3.25)
project(ctc VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Compiler for Gödel's System T and its circular version CT")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(CTC_BUILD_TESTS "Build the tests" ON)
option(CTC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CTC_FUZZ "Instrument for libFuzzer, which needs Clang" OFF)
option(CTC_WARNINGS_AS_ERRORS "Fail the build on any warning" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Folders.cmake)

add_subdirectory(base)
add_subdirectory(core)
add_subdirectory(kernel)
add_subdirectory(frontend)
add_subdirectory(translate)
add_subdirectory(runtime)
add_subdirectory(backend)
add_subdirectory(render)
add_subdirectory(prove)
add_subdirectory(driver)

include(cmake/Install.cmake)

if(CTC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
