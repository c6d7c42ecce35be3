ctc_folder(kernel
  SOURCES
    antichain.cpp arithmetic.cpp call_graph.cpp closure.cpp components.cpp derivation.cpp
    evaluator.cpp heap.cpp level.cpp live_threads.cpp measure.cpp program.cpp progress.cpp
    refusals.cpp rules.cpp traversal.cpp type.cpp
  USES fmt::fmt PkgConfig::GMPXX)
