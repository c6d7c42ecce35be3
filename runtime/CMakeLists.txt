file(GLOB shared CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  data/*.cpp memory/*.cpp numbers/*.cpp)
file(GLOB for_programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} program/*.cpp)
file(GLOB for_libraries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} library/*.cpp)

# For the JIT, inside ctc.
ctc_folder(runtime SOURCES ${shared} ${for_programs} USES PkgConfig::GMP Threads::Threads)

# Beside Clang, CMake picks any LLD that it finds, and the older ones cannot dissolve section groups.
function(ctc_dissolves_groups result linker)
  execute_process(COMMAND ${linker} --help OUTPUT_VARIABLE help ERROR_QUIET)
  if(NOT help MATCHES "--force-group-allocation")
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
cmake_path(GET CMAKE_LINKER FILENAME linker_name)
cmake_path(GET CMAKE_LINKER PARENT_PATH linker_folder)
find_program(CTC_RUNTIME_LINKER NAMES ${linker_name} ld.bfd ld HINTS ${linker_folder}
  VALIDATOR ctc_dissolves_groups REQUIRED
  DOC "A linker that takes --force-group-allocation, such as that of GNU binutils")

# ctc_NAME.o is one object that needs only libc and GMP, whatever ctc itself is built with. It has
# no section groups or unique symbols, which would tie one library's copy to another's.
function(ctc_runtime_object name)
  set(parts ctc_${name}_parts)
  add_library(${parts} OBJECT ${ARGN})
  target_include_directories(${parts} PRIVATE
    ${CMAKE_CURRENT_BINARY_DIR}/include ${GMP_INCLUDE_DIRS})
  target_compile_options(${parts} PRIVATE
    -O2 -g0 -fno-exceptions -fno-rtti -U_GLIBCXX_ASSERTIONS
    $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>
    $<TARGET_PROPERTY:ctc_warnings,INTERFACE_COMPILE_OPTIONS>)
  set_target_properties(${parts} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
    UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set(object ${PROJECT_BINARY_DIR}/ctc_${name}.o)
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${CTC_RUNTIME_LINKER} -r --force-group-allocation -o ${object}
            $<TARGET_OBJECTS:${parts}>
    DEPENDS ${parts} $<TARGET_OBJECTS:${parts}>
    COMMAND_EXPAND_LISTS VERBATIM)
  ctc_embed(ctc_runtime ${name}_object ${object})
endfunction()

ctc_runtime_object(runtime ${shared} ${for_programs})
set_target_properties(ctc_runtime_parts PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

ctc_runtime_object(library_runtime ${shared} ${for_libraries})
target_compile_definitions(ctc_library_runtime_parts PRIVATE CTC_LIBRARY)
