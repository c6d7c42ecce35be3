ctc_folder(frontend
  SOURCES
    clause_table.cpp derivation_parser.cpp derivation_printer.cpp diagnostic.cpp elaborator.cpp
    inference.cpp layout.cpp lexer.cpp loader.cpp module.cpp naming.cpp parser.cpp patterns.cpp
    reader.cpp recursion.cpp scope.cpp source_printer.cpp sources.cpp text.cpp unifier.cpp
  USES ctc_kernel PkgConfig::UTF8PROC)
ctc_embed(ctc_frontend prelude_source ${CMAKE_CURRENT_SOURCE_DIR}/prelude.t)
