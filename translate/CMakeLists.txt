ctc_folder(translate
  SOURCES
    # Terms and derivations
    bad_loops.cpp closed_derivation.cpp derive.cpp paper_rules.cpp parameter_names.cpp
    read_back.cpp threads.cpp verify.cpp
    # Lowering
    arity.cpp fixed_parameters.cpp inlining.cpp lower.cpp occurrences.cpp shapes.cpp
    simplify.cpp specialise.cpp
    # Raising
    explanation.cpp raise.cpp recursive_groups.cpp recursors.cpp states.cpp termination.cpp
    unfolding.cpp
    # The paper's other constructions
    bisimulation.cpp continuity.cpp rewriting.cpp
  USES ctc_kernel)
