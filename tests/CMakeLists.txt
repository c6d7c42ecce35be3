find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

# clang-tidy looks for its settings beside the batches.
configure_file(.clang-tidy .clang-tidy COPYONLY)

add_subdirectory(fuzz)

add_executable(ctc_tests
  support/cases.cpp support/programs.cpp support/property.cpp support/random_ct.cpp
  support/random_loops.cpp support/random_t.cpp support/shell.cpp support/terminal.cpp
  support/trial.cpp
  core/evaluator_test.cpp
  kernel/progress_test.cpp kernel/rules_test.cpp kernel/threads_test.cpp
  frontend/hints_test.cpp frontend/language_test.cpp frontend/printer_test.cpp
  frontend/refusals_test.cpp
  translate/bad_loops_test.cpp translate/derivations_test.cpp translate/lower_test.cpp
  translate/raise_test.cpp translate/rewriting_test.cpp
  backend/closed_forms_test.cpp backend/differential_test.cpp backend/native_test.cpp
  backend/words_test.cpp
  runtime/library_test.cpp runtime/programs_test.cpp
  render/export_test.cpp render/pictures_test.cpp
  driver/cases_test.cpp driver/commands_test.cpp driver/constructions_test.cpp
  driver/json_test.cpp driver/limits_test.cpp driver/manual_test.cpp driver/repl_test.cpp
  driver/terminal_test.cpp
  packaging/install_test.cpp)
target_include_directories(ctc_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(ctc_tests PRIVATE ctc_backend ctc_frontend ctc_translate rapidcheck
  nlohmann_json::nlohmann_json)
# Optimising the tests themselves would only slow the build.
target_compile_options(ctc_tests PRIVATE -O0)
set_source_files_properties(support/shell.cpp PROPERTIES COMPILE_DEFINITIONS
  "CTC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";CTC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Parsing Catch2's header takes longer than any one file of tests.
set_target_properties(ctc_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)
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
