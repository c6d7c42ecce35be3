ctc_folder(kernel
  SOURCES
    derive.cpp level.cpp reading.cpp rules.cpp threads.cpp values.cpp verify.cpp
    norms/facts.cpp norms/ghosts.cpp norms/operations.cpp norms/polynomial.cpp norms/reasoner.cpp
    norms/symbols.cpp
    progress/antichain.cpp progress/call_graph.cpp progress/composition.cpp
    progress/live_threads.cpp progress/measure.cpp progress/progress.cpp
  USES ctc_core)
