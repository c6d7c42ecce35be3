ctc_folder(driver
  SOURCES
    check.cpp command_line.cpp compile.cpp input.cpp json.cpp lower.cpp native.cpp normalize.cpp
    output.cpp printing.cpp raise.cpp run.cpp show.cpp terminal.cpp
  USES ctc_backend ctc_frontend ctc_translate CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS CTC_VERSION="${PROJECT_VERSION}")

add_executable(ctc main.cpp)
target_link_libraries(ctc PRIVATE ctc_driver)
set_target_properties(ctc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
