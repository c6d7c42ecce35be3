# ctc_folder(NAME [SOURCES ...] USES ...) makes the library ctc_NAME of the current folder, by
# default from all its sources but main.cpp.
#
# Headers are included as "NAME/file.hpp" through a directory that holds a link to this folder
# alone, so a folder sees the headers of the folders that it USES and no others.
function(ctc_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 folder "" "" "SOURCES;USES")
  if(NOT folder_SOURCES)
    file(GLOB_RECURSE folder_SOURCES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    list(REMOVE_ITEM folder_SOURCES main.cpp)
  endif()
  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
  add_library(ctc_${name} STATIC ${folder_SOURCES})
  target_include_directories(ctc_${name} PUBLIC ${view})
  target_link_libraries(ctc_${name} PUBLIC ctc_options ${folder_USES})
  # Most of a file's time goes on library headers, so each subfolder is compiled as one batch.
  if(NOT CMAKE_UNITY_BUILD)
    set_target_properties(ctc_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
  foreach(source IN LISTS folder_SOURCES)
    get_filename_component(part ${source} DIRECTORY)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name}_${part})
  endforeach()
endfunction()

# ctc_embed(TARGET SYMBOL FILE) defines `std::string_view ctc::embedded::SYMBOL()` in TARGET as
# the bytes of FILE, so that the executable needs no files beside it.
function(ctc_embed target symbol file)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_${symbol}.cpp)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DINPUT=${file} -DOUTPUT=${source}
            -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${file} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
