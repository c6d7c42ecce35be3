ctc_folder(backend
  SOURCES
    # Passes on programs
    accumulators.cpp calls.cpp connectives.cpp constants.cpp counted_recursion.cpp demand.cpp
    inner_loops.cpp last_rounds.cpp outlining.cpp pipeline.cpp sinking.cpp unused_arguments.cpp
    upward_loops.cpp
    # Closed forms
    acceleration.cpp algebra.cpp closed_forms.cpp formulas.cpp polynomial.cpp recurrences.cpp
    # The back end's own representation
    call_facts.cpp growth.cpp ir_printer.cpp ownership.cpp schedule.cpp speculation.cpp
    # LLVM, and linking
    builder.cpp codegen.cpp emit.cpp emitter.cpp general_emitter.cpp interruptions.cpp jit.cpp
    library.cpp link.cpp word_emitter.cpp workshop.cpp
  USES ctc_kernel ctc_runtime)
target_link_libraries(ctc_backend PRIVATE ctc_llvm)
