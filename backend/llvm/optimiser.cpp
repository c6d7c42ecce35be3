#include "backend/llvm/optimiser.hpp"

#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>

#include <stdexcept>

namespace ctc::backend {
namespace {

// A divisor that is the same at every call becomes a constant, in whichever piece it is used.
constexpr const char* across_functions = "ipsccp<no-func-spec>,globaldce";

constexpr const char* short_pipeline =
    "function(simplifycfg,sroa,early-cse),"
    "cgscc(inline,function-attrs,function(simplifycfg,early-cse,instcombine<no-verify-fixpoint>,"
    "tailcallelim)),"
    "elim-avail-extern,globaldce,deadargelim,"
    "function("
    // Tests of tags and of overflow that an earlier test has settled.
    "jump-threading,correlated-propagation,simplifycfg,"
    "reassociate,constraint-elimination,"
    // Loops.
    "loop-mssa(loop-rotate,licm,simple-loop-unswitch),"
    "loop(indvars,loop-deletion,loop-unroll-full),"
    // Counts and free lists that are read again, or written twice.
    "gvn,instcombine<no-verify-fixpoint>,jump-threading,correlated-propagation,dse,adce,"
    "simplifycfg<switch-range-to-icmp;switch-to-lookup;no-keep-loops;hoist-common-insts;"
    "sink-common-insts>,div-rem-pairs,tailcallelim)";

void run_pipeline(llvm::StringRef pipeline, llvm::Module& module, llvm::TargetMachine& machine) {
  llvm::OptNoneInstrumentation skips_cold_code(false);
  llvm::PassInstrumentationCallbacks callbacks;
  skips_cold_code.registerCallbacks(callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  // A loop that can leave on overflow is never vectorised, so these would only take time.
  llvm::PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.LoopInterleaving = tuning.SLPVectorization = false;
  llvm::PassBuilder builder(&machine, tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  llvm::ModulePassManager passes;
  if (llvm::Error error = builder.parsePassPipeline(passes, pipeline))
    throw std::logic_error(llvm::toString(std::move(error)));
  passes.run(module, modules);
}

}  // namespace

void optimise_whole(llvm::Module& module, llvm::TargetMachine& machine) {
  run_pipeline(across_functions, module, machine);
}

void optimise_piece(llvm::Module& module, llvm::TargetMachine& machine, Optimiser optimiser) {
  switch (optimiser) {
    case Optimiser::None:
      return;
    case Optimiser::Short:
      return run_pipeline(short_pipeline, module, machine);
    case Optimiser::LlvmO2:
      return run_pipeline("default<O2>", module, machine);
    case Optimiser::LlvmO3:
      return run_pipeline("default<O3>", module, machine);
  }
}

}  // namespace ctc::backend
