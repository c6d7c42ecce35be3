set(reading
  derivation_parser.cpp diagnostic.cpp elaborator.cpp hints.cpp inference.cpp lexer.cpp loader.cpp
  module.cpp parser.cpp patterns.cpp reader.cpp recursion.cpp scope.cpp sources.cpp unifier.cpp)
set(printing clause_table.cpp derivation_printer.cpp naming.cpp source_printer.cpp)
ctc_folder(frontend SOURCES ${reading} ${printing} USES ctc_kernel ctc_text)
ctc_embed(ctc_frontend prelude_source ${CMAKE_CURRENT_SOURCE_DIR}/prelude.t)

# Syntax and terms have forms of the same names, so clang-tidy reads the two halves apart.
set_target_properties(ctc_frontend PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${reading} PROPERTIES UNITY_GROUP reading)
set_source_files_properties(${printing} PROPERTIES UNITY_GROUP printing)
