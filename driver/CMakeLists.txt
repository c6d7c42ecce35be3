ctc_folder(driver
  SOURCES
    arguments.cpp command_line.cpp execution.cpp input.cpp json.cpp native.cpp output.cpp
    printing.cpp terminal.cpp
    commands/check.cpp commands/compile.cpp commands/encode.cpp commands/equiv.cpp
    commands/export.cpp
    commands/lower.cpp commands/modulus.cpp commands/normalize.cpp commands/raise.cpp
    commands/run.cpp commands/show.cpp commands/trace.cpp
    repl/constructors.cpp repl/line_editor.cpp repl/repl.cpp repl/session.cpp
  USES
    ctc_backend ctc_frontend ctc_render ctc_translate
    CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::EDIT)
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS CTC_VERSION="${PROJECT_VERSION}")

add_executable(ctc main.cpp)
target_link_libraries(ctc PRIVATE ctc_driver)
set_target_properties(ctc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
