ctc_folder(translate
  SOURCES
    arity.cpp closed_derivation.cpp derive.cpp inlining.cpp lower.cpp occurrences.cpp
    paper_rules.cpp read_back.cpp shapes.cpp simplify.cpp specialise.cpp threads.cpp verify.cpp
  USES ctc_kernel)
