ctc_folder(backend
  SOURCES
    calls.cpp codegen.cpp connectives.cpp constants.cpp counted_recursion.cpp demand.cpp emit.cpp
    jit.cpp last_rounds.cpp link.cpp
    ownership.cpp pipeline.cpp schedule.cpp sinking.cpp speculation.cpp upward_loops.cpp words.cpp
  USES ctc_kernel ctc_runtime)
target_link_libraries(ctc_backend PRIVATE ctc_llvm)
