#include "backend/llvm/machine_code.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <stdexcept>

#include "backend/llvm/entry_points.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::backend {
namespace {

void initialise_llvm() {
  [[maybe_unused]] static const bool once = [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    // Strength reduction is for array indices. On counters alone it only lengthens a loop.
    llvm::cl::getRegisteredOptions()["disable-lsr"]->addOccurrence(0, "", "true");
    llvm::install_bad_alloc_error_handler(
        [](void*, const char*, bool) { runtime::out_of_memory(); });
    return true;
  }();
}

std::string features_of_this_cpu() {
  std::set<std::string> features;
  for (const auto& feature : llvm::sys::getHostCPUFeatures())
    features.insert((feature.second ? "+" : "-") + feature.first().str());
  return llvm::join(features, ",");
}

std::unique_ptr<llvm::TargetMachine> make_machine(const Target& wanted) {
  initialise_llvm();
  const std::string triple = llvm::sys::getProcessTriple();
  std::string problem;
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (target == nullptr) throw std::logic_error(problem);
  // A short loop that straddles two fetch blocks can take twice as long.
  llvm::TargetOptions options;
  options.LoopAlignment = 32;
  // At its level 0 the code generator spills every value, and deep recursion could not afford the
  // frames.
  return std::unique_ptr<llvm::TargetMachine>(target->createTargetMachine(
      triple, wanted.is_for_this_cpu ? llvm::sys::getHostCPUName() : "generic",
      wanted.is_for_this_cpu ? features_of_this_cpu() : "", options, llvm::Reloc::PIC_,
      std::nullopt, static_cast<llvm::CodeGenOptLevel>(std::max(wanted.optimisation, 1U))));
}

void optimise(llvm::Module& module, llvm::TargetMachine& machine, unsigned optimisation) {
  if (optimisation == 0) return;
  using Level = llvm::OptimizationLevel;
  const std::array levels{Level::O1, Level::O2, Level::O3};
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  // A loop that can leave on overflow is never vectorised, so these would only take time.
  llvm::PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.LoopInterleaving = tuning.SLPVectorization = false;
  llvm::PassBuilder passes(&machine, tuning);
  passes.registerModuleAnalyses(modules);
  passes.registerCGSCCAnalyses(components);
  passes.registerFunctionAnalyses(functions);
  passes.registerLoopAnalyses(loops);
  passes.crossRegisterProxies(loops, functions, components, modules);
  passes.buildPerModuleDefaultPipeline(levels.at(optimisation - 1)).run(module, modules);
}

}  // namespace

std::string generate(const ir::Unit& unit, const Target& wanted) {
  const Format format = wanted.format;
  const auto machine = make_machine(wanted);
  llvm::LLVMContext context;
  context.setDiscardValueNames(format == Format::Object);
  llvm::Module target(unit.entry_name, context);
  target.setTargetTriple(machine->getTargetTriple().str());
  target.setDataLayout(machine->createDataLayout());
  emit(unit, target, wanted.library);
  // Printed IR is compiled elsewhere, and has to carry the choice with it.
  for (llvm::Function& function : target) {
    if (!wanted.is_for_this_cpu || function.isDeclaration()) continue;
    function.addFnAttr("target-cpu", machine->getTargetCPU());
    function.addFnAttr("target-features", machine->getTargetFeatureString());
  }

  llvm::SmallString<0> output;
  llvm::raw_svector_ostream stream(output);
  if (llvm::verifyModule(target, &stream))
    throw std::logic_error("invalid LLVM IR: " + std::string(output));

  optimise(target, *machine, wanted.optimisation);
  if (wanted.library) add_stack_checks(target);
  if (format == Format::LlvmIr) {
    target.print(stream, nullptr);
    return std::string(output);
  }
  llvm::legacy::PassManager passes;
  const auto kind = format == Format::Object ? llvm::CodeGenFileType::ObjectFile
                                             : llvm::CodeGenFileType::AssemblyFile;
  if (machine->addPassesToEmitFile(passes, stream, nullptr, kind)) {
    throw std::logic_error("LLVM cannot write code for this machine");
  }
  passes.run(target);
  return std::string(output);
}

}  // namespace ctc::backend
