ctc_folder(translate
  SOURCES
    arity.cpp bad_loops.cpp parameter_names.cpp closed_derivation.cpp derive.cpp explanation.cpp inlining.cpp lower.cpp
    occurrences.cpp paper_rules.cpp raise.cpp read_back.cpp recursive_groups.cpp recursors.cpp
    shapes.cpp simplify.cpp specialise.cpp states.cpp termination.cpp threads.cpp unfolding.cpp
    verify.cpp
  USES ctc_kernel)
