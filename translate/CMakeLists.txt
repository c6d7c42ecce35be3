ctc_folder(translate
  SOURCES
    derivations/bisimulation.cpp derivations/closed_derivation.cpp derivations/continuity.cpp
    derivations/paper_rules.cpp derivations/read_back.cpp derivations/rewriting.cpp
    encode/addresses.cpp encode/codes.cpp encode/encode.cpp encode/formula.cpp encode/numbers.cpp
    encode/pairing.cpp encode/signatures.cpp encode/skeletons.cpp encode/tables.cpp
    encode/type_groups.cpp
    explain/bad_loops.cpp explain/explanation.cpp explain/split_parameters.cpp
    lower/fixed_parameters.cpp lower/for_compilation.cpp lower/lower.cpp lower/shapes.cpp
    lower/specialise.cpp lower/titles.cpp
    norms/arcs.cpp norms/candidates.cpp norms/claims.cpp norms/contracts.cpp
    norms/deciding_terms.cpp norms/descent.cpp norms/exposure.cpp norms/norms.cpp norms/phrases.cpp
    norms/prover.cpp norms/quantities.cpp norms/repetition.cpp norms/solver.cpp norms/wording.cpp
    raise/bodies.cpp raise/cheap_measures.cpp raise/folds.cpp raise/raise.cpp
    raise/recursive_groups.cpp raise/recursors.cpp raise/states.cpp raise/termination.cpp
    raise/unfolding.cpp
    simplify/arity.cpp simplify/as_terms.cpp simplify/inlining.cpp simplify/occurrences.cpp
    simplify/parameter_names.cpp simplify/simplify.cpp
  USES ctc_kernel PkgConfig::ISL)
