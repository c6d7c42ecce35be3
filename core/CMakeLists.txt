ctc_folder(core
  SOURCES
    derivation.cpp likeness.cpp program.cpp traversal.cpp type.cpp well_formed.cpp
    evaluator/arithmetic.cpp evaluator/evaluator.cpp evaluator/heap.cpp
  USES ctc_base PkgConfig::GMPXX)
