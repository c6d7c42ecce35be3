# find_package(ctc) gives the compiler as ctc::ctc, and two functions that make ordinary targets:
#
#   ctc_add_program(NAME SOURCE [ENTRY definition] [OPTIONS flag...] [DEPENDS import...])
#   ctc_add_library(NAME SOURCE ...)   # the same arguments; its header is NAME.h

# What is missing is reported through find_package, which knows whether ctc was required.
if(NOT CMAKE_C_COMPILER_LOADED AND NOT CMAKE_CXX_COMPILER_LOADED)
  include(CheckLanguage)
  check_language(C)
  if(NOT CMAKE_C_COMPILER)
    set(ctc_FOUND FALSE)
    set(ctc_NOT_FOUND_MESSAGE "ctc needs a C compiler")
    return()
  endif()
  enable_language(C)
endif()
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_library(CTC_GMP_LIBRARY gmp)
if(NOT CTC_GMP_LIBRARY)
  set(ctc_FOUND FALSE)
  set(ctc_NOT_FOUND_MESSAGE
    "ctc needs GMP's library (Debian: libgmp-dev); CTC_GMP_LIBRARY may name it")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/ctc-targets.cmake)

function(_ctc_compile kind outputs source)
  cmake_parse_arguments(PARSE_ARGV 3 given "" "ENTRY" "OPTIONS;DEPENDS")
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "ctc: unknown arguments ${given_UNPARSED_ARGUMENTS}")
  endif()
  if(DEFINED given_ENTRY)
    list(APPEND given_OPTIONS --entry ${given_ENTRY})
  endif()
  get_filename_component(source "${source}" ABSOLUTE)
  list(GET outputs 0 output)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND ctc::ctc compile "${source}" --emit ${kind} -o "${output}" ${given_OPTIONS}
    DEPENDS ctc::ctc "${source}" ${given_DEPENDS}
    VERBATIM)
endfunction()

function(ctc_add_program name source)
  set(object "${CMAKE_CURRENT_BINARY_DIR}/${name}.ctc.o")
  _ctc_compile(obj "${object}" "${source}" ${ARGN})
  add_executable(${name} "${object}")
  if(CMAKE_C_COMPILER_LOADED)
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C)
  else()
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
  endif()
  target_link_libraries(${name} PRIVATE ${CTC_GMP_LIBRARY} Threads::Threads)
endfunction()

function(ctc_add_library name source)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${name}.ctc")
  file(MAKE_DIRECTORY "${folder}")
  set(outputs "${folder}/lib${name}.a" "${folder}/${name}.h")
  _ctc_compile(lib "${outputs}" "${source}" ${ARGN})
  add_library(${name} INTERFACE ${outputs})
  target_include_directories(${name} INTERFACE "${folder}")
  target_link_libraries(${name} INTERFACE
    "${folder}/lib${name}.a" ${CTC_GMP_LIBRARY} Threads::Threads)
endfunction()
