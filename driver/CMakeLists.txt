ctc_folder(driver USES
    ctc_backend ctc_frontend ctc_prove ctc_render ctc_translate
    CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::EDIT ${CMAKE_DL_LIBS})
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS CTC_VERSION="${PROJECT_VERSION}")
set_source_files_properties(allocator.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(ctc main.cpp)
target_link_libraries(ctc PRIVATE ctc_driver)
# Relocating LLVM's tables would be a third of the time that it takes to start.
target_link_options(ctc PRIVATE -no-pie)
set_target_properties(ctc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
