#include "backend/llvm/machine_code.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <mutex>
#include <set>
#include <stdexcept>

#include "backend/llvm/entry_points.hpp"
#include "backend/llvm/late_code.hpp"
#include "backend/llvm/optimiser.hpp"
#include "backend/llvm/piece_bitcode.hpp"
#include "base/parallel.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::backend {
namespace {

// Far more than one needs: under a tight limit its stack is better left to the heap.
constexpr std::uint64_t memory_for_a_thread = 512U << 20U;

constexpr std::size_t pieces_in_small_program = 3;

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

std::unique_ptr<llvm::TargetMachine> make_machine(const Target& wanted, bool is_hasty) {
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
  const unsigned level = is_hasty ? 0 : std::max(wanted.optimisation, 1U);
  return std::unique_ptr<llvm::TargetMachine>(target->createTargetMachine(
      triple, wanted.is_for_this_cpu ? llvm::sys::getHostCPUName() : "generic",
      wanted.is_for_this_cpu ? features_of_this_cpu() : "", options, llvm::Reloc::PIC_,
      std::nullopt, static_cast<llvm::CodeGenOptLevel>(level)));
}

Thrift thrift_for(const Target& wanted) {
  // At -O2 it is about a quarter of a second's work, and covers a page or two of source.
  constexpr std::array<std::size_t, 4> allowances{0, 0, 500,
                                                  std::numeric_limits<std::size_t>::max()};
  return {.allowance = allowances.at(wanted.optimisation),
          .entry_runs_often = wanted.library.has_value(),
          .is_awaited = wanted.has_late_code};
}

/// In LLVM's instructions.
std::size_t size_to_optimise(const llvm::Module& module) {
  std::size_t size = 0;
  for (const llvm::Function& function : module) {
    if (!function.hasOptNone()) size += function.getInstructionCount();
  }
  return size;
}

Optimiser optimiser_for(unsigned level, bool is_small) {
  const std::array by_level{Optimiser::None, Optimiser::Short,
                            is_small ? Optimiser::LlvmO2 : Optimiser::Short, Optimiser::LlvmO3};
  return by_level.at(level);
}

std::string compiled(llvm::Module& module, llvm::TargetMachine& machine, const Target& wanted,
                     Optimiser optimiser) {
  optimise_piece(module, machine, optimiser);
  if (wanted.library) add_stack_checks(module);
  llvm::SmallString<0> output;
  llvm::raw_svector_ostream stream(output);
  if (wanted.format == Format::LlvmIr) {
    module.print(stream, nullptr);
    return std::string(output);
  }
  llvm::legacy::PassManager passes;
  const auto kind = wanted.format == Format::Object ? llvm::CodeGenFileType::ObjectFile
                                                    : llvm::CodeGenFileType::AssemblyFile;
  if (machine.addPassesToEmitFile(passes, stream, nullptr, kind)) {
    throw std::logic_error("LLVM cannot write code for this machine");
  }
  passes.run(module);
  return std::string(output);
}

struct WholeModule {
  WholeModule(const ir::Unit& unit, llvm::TargetMachine& machine, const Target& wanted)
      : module(unit.entry_name, context) {
    context.setDiscardValueNames(wanted.format == Format::Object);
    module.setTargetTriple(machine.getTargetTriple().str());
    module.setDataLayout(machine.createDataLayout());
    emit(unit, module, wanted.library, thrift_for(wanted));
    // Printed IR is compiled elsewhere, and has to carry the choice with it.
    for (llvm::Function& function : module) {
      if (!wanted.is_for_this_cpu || function.isDeclaration()) continue;
      function.addFnAttr("target-cpu", machine.getTargetCPU());
      function.addFnAttr("target-features", machine.getTargetFeatureString());
    }
    std::string flaws;
    llvm::raw_string_ostream stream(flaws);
    if (llvm::verifyModule(module, &stream)) throw std::logic_error("invalid LLVM IR: " + flaws);
  }

  llvm::LLVMContext context;
  llvm::Module module;
};

std::vector<std::string> objects_of(const std::vector<Piece>& pieces, const llvm::Module& whole,
                                    const Target& wanted, Optimiser optimiser) {
  std::vector<std::string> objects(pieces.size());
  std::mutex context_of_whole;
  const auto compile_piece = [&](std::size_t index) {
    std::unique_lock turn(context_of_whole);
    const std::string bitcode = bitcode_of(pieces[index], whole);
    turn.unlock();
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    auto module = llvm::parseBitcodeFile(
        llvm::MemoryBufferRef(bitcode, whole.getModuleIdentifier()), context);
    if (!module) throw std::logic_error(llvm::toString(module.takeError()));
    const bool is_hasty = pieces[index].is_hasty;
    objects[index] = compiled(**module, *make_machine(wanted, is_hasty), wanted,
                              is_hasty ? Optimiser::None : optimiser);
  };
  in_parallel(pieces.size(), 1 + (runtime::available_memory() / memory_for_a_thread),
              compile_piece);
  return objects;
}

}  // namespace

MachineCode generate(const ir::Unit& unit, const Target& wanted) {
  const auto machine = make_machine(wanted, false);
  const auto whole = std::make_shared<WholeModule>(unit, *machine, wanted);
  llvm::Module& module = whole->module;
  if (wanted.optimisation > 0) optimise_whole(module, *machine);
  // Neither cutting a small program nor hurrying over it would save time that anyone could notice.
  const std::size_t size_of_small = pieces_in_small_program * wanted.piece_size;
  const bool is_small = size_to_optimise(module) < size_of_small;
  const Optimiser optimiser = optimiser_for(wanted.optimisation, is_small);
  if (wanted.format != Format::Object) return {{compiled(module, *machine, wanted, optimiser)}};

  std::vector<Piece> early =
      cut_into_pieces(module, is_small ? size_of_small : wanted.piece_size,
                      wanted.has_late_code ? add_stand_ins(module) : nullptr);
  if (early.size() == 1 && !early.front().is_hasty)
    return {{compiled(module, *machine, wanted, optimiser)}};
  const auto first_late = std::ranges::find(early, true, &Piece::is_late);
  const std::vector<Piece> late(first_late, early.end());
  early.erase(first_late, early.end());

  MachineCode code{objects_of(early, module, wanted, optimiser)};
  if (!late.empty())
    code.late_files = [=] { return objects_of(late, whole->module, wanted, optimiser); };
  return code;
}

}  // namespace ctc::backend
