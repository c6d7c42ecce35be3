ctc_folder(core
  SOURCES
    derivation.cpp program.cpp traversal.cpp type.cpp
    evaluator/arithmetic.cpp evaluator/evaluator.cpp evaluator/heap.cpp
  USES ctc_base PkgConfig::GMPXX)
