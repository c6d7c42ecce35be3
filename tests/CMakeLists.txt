find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

# clang-tidy looks for its settings beside the batches.
configure_file(.clang-tidy .clang-tidy COPYONLY)

add_subdirectory(fuzz)

file(GLOB tests CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
list(FILTER tests EXCLUDE REGEX catch2_main)
add_executable(ctc_tests ${tests})
target_include_directories(ctc_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(ctc_tests PRIVATE ctc_backend ctc_frontend ctc_translate rapidcheck
  nlohmann_json::nlohmann_json)
# Optimising the tests themselves would only slow the build.
target_compile_options(ctc_tests PRIVATE -O0)
set_source_files_properties(support/shell.cpp PROPERTIES COMPILE_DEFINITIONS
  "CTC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";CTC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Parsing Catch2's header takes longer than any one file of tests.
foreach(source IN LISTS tests)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  string(REGEX REPLACE "^(core|kernel|frontend)$" front batch ${folder})
  string(REGEX REPLACE "^(runtime|render|packaging|prove)$" outside batch ${batch})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${batch})
endforeach()
set_target_properties(ctc_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
add_dependencies(ctc_tests ctc)

if(Catch2_VERSION_MAJOR GREATER_EQUAL 3)
  target_link_libraries(ctc_tests PRIVATE Catch2::Catch2WithMain)
else()
  target_sources(ctc_tests PRIVATE support/catch2_main.cpp)
  set_source_files_properties(support/catch2_main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(ctc_tests PRIVATE Catch2::Catch2)
  target_compile_definitions(ctc_tests PRIVATE CTC_CATCH2_V2)
endif()

list(APPEND CMAKE_MODULE_PATH ${Catch2_DIR})
include(Catch)
catch_discover_tests(ctc_tests PROPERTIES TIMEOUT $<IF:$<BOOL:${CTC_SANITIZE}>,1800,600>)
