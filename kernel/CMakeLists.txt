ctc_folder(kernel
  SOURCES
    arithmetic.cpp call_graph.cpp closure.cpp components.cpp derivation.cpp evaluator.cpp heap.cpp
    level.cpp measure.cpp program.cpp progress.cpp rules.cpp traversal.cpp type.cpp
  USES fmt::fmt PkgConfig::GMPXX)
