ctc_folder(backend
  SOURCES
    pipeline.cpp
    analysis/branches.cpp analysis/call_shapes.cpp analysis/data_use.cpp analysis/demand.cpp
    analysis/speculation.cpp
    closed_forms/acceleration.cpp closed_forms/algebra.cpp closed_forms/closed_forms.cpp
    closed_forms/formula_terms.cpp closed_forms/formulas.cpp closed_forms/polynomial.cpp
    closed_forms/recurrences.cpp
    data/datums.cpp data/layout_table.cpp
    ir/closure_conversion.cpp ir/frames.cpp ir/growth.cpp ir/ir_checks.cpp
    ir/ir_printer.cpp ir/modular.cpp ir/module_graph.cpp ir/ownership.cpp ir/schedule.cpp
    link/library_header.cpp link/link.cpp
    llvm/builder.cpp llvm/counted_objects.cpp llvm/entry_points.cpp llvm/function_emitter.cpp
    llvm/general_emitter.cpp llvm/jit.cpp llvm/layout_emitter.cpp llvm/machine_code.cpp
    llvm/word_emitter.cpp
    loops/accumulators.cpp loops/counted_recursion.cpp loops/holes.cpp loops/inner_loops.cpp
    loops/last_rounds.cpp loops/upward_loops.cpp
    passes/connectives.cpp passes/constants.cpp passes/long_matches.cpp passes/outlining.cpp
    passes/saturation.cpp passes/sinking.cpp passes/unused_arguments.cpp
  USES ctc_core ctc_runtime)
target_link_libraries(ctc_backend PRIVATE ctc_llvm)
