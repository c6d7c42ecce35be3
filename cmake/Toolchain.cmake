# Compiler and linker settings. Every target of ours links ctc_options.

find_program(CTC_CCACHE ccache)
if(CTC_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CTC_CCACHE})
endif()

add_library(ctc_warnings INTERFACE)
target_compile_options(ctc_warnings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion
  $<$<BOOL:${CTC_WARNINGS_AS_ERRORS}>:-Werror>)

# GCC 12 reports impossible overlaps in std::string's concatenation, and reads of the
# inactive members of a std::variant.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(ctc_warnings INTERFACE -Wno-restrict -Wno-maybe-uninitialized)
endif()

add_library(ctc_options INTERFACE)
target_link_libraries(ctc_options INTERFACE ctc_warnings)
target_link_options(ctc_options INTERFACE LINKER:--gc-sections LINKER:--as-needed)

if(CTC_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_options(ctc_options INTERFACE ${sanitizers})
  target_link_options(ctc_options INTERFACE ${sanitizers})
  target_compile_definitions(ctc_options INTERFACE CTC_SANITIZE _GLIBCXX_ASSERTIONS)
endif()

if(CTC_FUZZ)
  target_compile_options(ctc_options INTERFACE -fsanitize=fuzzer-no-link)
endif()
