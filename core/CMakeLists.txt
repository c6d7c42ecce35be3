ctc_folder(core
  SOURCES
    data.cpp datum.cpp defaults.cpp derivation.cpp likeness.cpp need.cpp program.cpp
    substitution.cpp traversal.cpp type.cpp used_data.cpp well_formed.cpp
    evaluator/arithmetic.cpp evaluator/evaluator.cpp evaluator/heap.cpp
  USES ctc_base PkgConfig::GMPXX)
