set(sources
  attempts.cpp failure.cpp laziness.cpp lines.cpp memory.cpp numbers.cpp objects.cpp program.cpp
  region.cpp reservation.cpp stack.cpp)

# For the JIT, inside ctc.
ctc_folder(runtime SOURCES ${sources} USES PkgConfig::GMP Threads::Threads)

# For compiled programs: one object that needs only libc and GMP, whatever ctc itself is built with.
add_library(ctc_runtime_parts OBJECT ${sources})
target_include_directories(ctc_runtime_parts PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR}/include ${GMP_INCLUDE_DIRS})
target_compile_options(ctc_runtime_parts PRIVATE
  -O2 -g0 -fno-exceptions -fno-rtti -U_GLIBCXX_ASSERTIONS)
set_target_properties(ctc_runtime_parts PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF)

set(object ${PROJECT_BINARY_DIR}/ctc_runtime.o)
add_custom_command(
  OUTPUT ${object}
  COMMAND ${CMAKE_LINKER} -r -o ${object} $<TARGET_OBJECTS:ctc_runtime_parts>
  DEPENDS ctc_runtime_parts $<TARGET_OBJECTS:ctc_runtime_parts>
  COMMAND_EXPAND_LISTS VERBATIM)
ctc_embed(ctc_runtime runtime_object ${object})
