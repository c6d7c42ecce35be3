ctc_folder(driver
  SOURCES
    # Commands
    check.cpp compile.cpp equiv.cpp export.cpp lower.cpp modulus.cpp normalize.cpp raise.cpp
    repl.cpp run.cpp show.cpp trace.cpp
    # What they share
    arguments.cpp command_line.cpp execution.cpp input.cpp json.cpp line_editor.cpp native.cpp
    output.cpp printing.cpp session.cpp terminal.cpp
  USES
    ctc_backend ctc_frontend ctc_render ctc_translate
    CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::EDIT)
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS CTC_VERSION="${PROJECT_VERSION}")

add_executable(ctc main.cpp)
target_link_libraries(ctc PRIVATE ctc_driver)
set_target_properties(ctc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
