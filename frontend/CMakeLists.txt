ctc_folder(frontend
  SOURCES
    diagnostic.cpp loader.cpp module.cpp sources.cpp
    printing/annotations.cpp printing/clause_table.cpp printing/data_names.cpp
    printing/derivation_printer.cpp printing/file_names.cpp printing/naming.cpp
    printing/pattern_printer.cpp printing/source_printer.cpp printing/tuple_lets.cpp
    syntax/data_parser.cpp syntax/derivation_parser.cpp syntax/hints.cpp syntax/lexer.cpp
    syntax/parser.cpp syntax/pattern_parser.cpp syntax/reader.cpp syntax/sugar.cpp
    typing/chain_search.cpp typing/data_types.cpp typing/elaborator.cpp typing/fold_cases.cpp
    typing/hidden_threads.cpp typing/inference.cpp typing/local_recursion.cpp typing/patterns.cpp
    typing/recursion.cpp typing/scope.cpp typing/suggestions.cpp typing/tuple_parameters.cpp
    typing/unifier.cpp
  USES ctc_kernel)
ctc_embed(ctc_frontend prelude_source ${CMAKE_CURRENT_SOURCE_DIR}/prelude.t)

# Syntax and terms have forms of the same names, so the printers never share a batch with the rest.
set_target_properties(ctc_frontend PROPERTIES UNITY_BUILD_MODE GROUP)
