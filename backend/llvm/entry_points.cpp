#include "backend/llvm/entry_points.hpp"

#include <llvm/IR/InstIterator.h>

#include <optional>

#include "backend/link/library_header.hpp"
#include "backend/llvm/cold_code.hpp"
#include "backend/llvm/general_emitter.hpp"
#include "backend/llvm/layout_emitter.hpp"
#include "backend/llvm/word_emitter.hpp"

namespace ctc::backend {
namespace {

WordVersions define_word_versions(const ir::Unit& unit, Builder& code) {
  WordVersions versions;
  if (!unit.words) return versions;
  versions.emplace_back(*unit.words, code, 1);
  if (unit.words->wider != nullptr)
    versions.emplace_back(*unit.words->wider, code, 2).define_functions();
  versions.front().define_functions();
  return versions;
}

void define_with_thrift(const ir::Unit& unit, GeneralEmitter& general, const WordVersions& words,
                        const Thrift& thrift) {
  const auto is_attempted = [&](core::DefinitionId definition) {
    return !words.empty() && words.front().attempts(definition);
  };
  const Store<ir::FunctionId, Effort> plan = plan_effort(unit, is_attempted, thrift);
  for (const ir::FunctionId id : plan.ids()) {
    if (plan[id].is_compact) make_cold(*general.function_for(id));
    if (plan[id].is_seldom_entered && thrift.is_awaited)
      general.function_for(id)->addFnAttr(seldom_entered);
  }
  general.define_functions();
  for (const ir::FunctionId id : plan.ids()) {
    if (plan[id].is_compact) make_adapters_cold(*general.function_for(id));
  }
}

llvm::GlobalVariable* define_entry(const ir::Unit& unit, Builder& code, GeneralEmitter& general,
                                   WordVersions& words, LayoutEmitter& layouts) {
  llvm::Function* caller = code.new_function(
      llvm::FunctionType::get(code.word(), {code.getPtrTy()}, false), "call_entry");
  code.start(caller);
  if (unit.is_stressed) code.call_runtime("ctc_stress", code.getVoidTy(), {});
  for (WordEmitter& version : words) version.forgive_overflows();
  FunctionEmitter::Values arguments;
  while (arguments.size() < unit.general.functions[unit.general.entry].parameters.size()) {
    arguments.push_back(code.CreateLoad(
        code.word(), code.CreateConstGEP1_64(code.word(), caller->getArg(0), arguments.size())));
  }
  code.CreateRet(general.call_function(unit.general.entry, arguments));

  return code.new_constant(
      llvm::ConstantStruct::getAnon({code.CreateGlobalString(unit.entry_name),
                                     code.CreateGlobalString(to_string(unit.entry_type)),
                                     code.getInt64(arguments.size()), caller, layouts.layouts(),
                                     layouts.signature_of(unit.entry_type)}),
      entry_symbol);
}

llvm::Function* start_public(Builder& code, llvm::FunctionType* type, const std::string& name) {
  llvm::Function* function = code.new_function(type, name);
  function->setLinkage(llvm::GlobalValue::ExternalLinkage);
  code.start(function);
  return function;
}

/// A function of a place for the result and the arguments, which hands the runtime an array.
void define_caller(Builder& code, llvm::GlobalVariable* entry, const std::string& name,
                   llvm::Type* argument, std::size_t arity, llvm::StringRef callee) {
  llvm::SmallVector<llvm::Type*> types{code.getPtrTy()};
  types.append(arity, argument);
  llvm::Function* function =
      start_public(code, llvm::FunctionType::get(code.getInt32Ty(), types, false), name);
  llvm::Value* array = code.CreateAlloca(llvm::ArrayType::get(argument, arity));
  for (unsigned index = 0; index < arity; ++index)
    code.CreateStore(function->getArg(index + 1), code.CreateConstGEP1_64(argument, array, index));
  code.CreateRet(code.call_runtime(callee, code.getInt32Ty(), {entry, function->getArg(0), array}));
}

void define_library(Builder& code, llvm::GlobalVariable* entry, const std::string& name,
                    std::size_t arity) {
  const auto [on_words, on_integers, set_limits] = functions_of_library(name);
  define_caller(code, entry, on_words, code.word(), arity, "ctc_call_on_words");
  define_caller(code, entry, on_integers, code.getPtrTy(), arity, "ctc_call_on_integers");
  llvm::Function* setter = start_public(
      code, llvm::FunctionType::get(code.getVoidTy(), {code.word(), code.word()}, false),
      set_limits);
  code.call_runtime("ctc_choose_limits", code.getVoidTy(), {setter->getArg(0), setter->getArg(1)});
  code.CreateRetVoid();
}

bool calls_anything(const llvm::Function& function) {
  return llvm::any_of(llvm::instructions(function), [](const llvm::Instruction& instruction) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    return call != nullptr && call->getIntrinsicID() == llvm::Intrinsic::not_intrinsic &&
           !call->doesNotReturn();
  });
}

void define_main(Builder& code, llvm::GlobalVariable* entry) {
  entry->setLinkage(llvm::GlobalValue::ExternalLinkage);
  llvm::Type* integer = code.getInt32Ty();
  llvm::Function* main = start_public(
      code, llvm::FunctionType::get(integer, {integer, code.getPtrTy()}, false), "main");
  code.CreateRet(code.call_runtime("ctc_main", integer, {entry, main->getArg(0), main->getArg(1)}));
}

}  // namespace

void emit(const ir::Unit& unit, llvm::Module& target, const std::optional<std::string>& library,
          const Thrift& thrift) {
  Builder code(target, library.has_value(), unit.is_stressed);
  WordVersions words = define_word_versions(unit, code);
  LayoutEmitter layouts(code);
  GeneralEmitter general(unit.general, code, words, layouts);
  define_with_thrift(unit, general, words, thrift);
  make_spare_wide_code_cold(target);
  llvm::GlobalVariable* entry = define_entry(unit, code, general, words, layouts);
  layouts.finish();
  library ? define_library(code, entry, *library,
                           unit.general.functions[unit.general.entry].parameters.size())
          : define_main(code, entry);
  if (thrift.is_awaited) {
    for (const char* name : {"call_entry", "main"}) make_cold(*target.getFunction(name));
  }
}

void add_stack_checks(llvm::Module& target) {
  Builder code(target, true);
  llvm::GlobalVariable* limit = code.runtime_variable("ctc_stack_limit", code.word());
  for (llvm::Function& function : target) {
    const bool is_public = !function.hasLocalLinkage() && !function.hasHiddenVisibility();
    if (is_public || !calls_anything(function)) continue;
    llvm::BasicBlock& start = function.getEntryBlock();
    llvm::BasicBlock* body = start.splitBasicBlock(start.getFirstNonPHIOrDbgOrAlloca());
    start.getTerminator()->eraseFromParent();
    code.SetInsertPoint(&start);
    llvm::BasicBlock* too_deep = code.new_block("too_deep");
    llvm::Value* here = code.CreatePtrToInt(code.CreateStackSave(), code.word());
    code.branch_expecting(code.CreateICmpUGE(here, code.CreateLoad(code.word(), limit)), body,
                          too_deep);
    code.SetInsertPoint(too_deep);
    code.call_runtime("ctc_out_of_stack", code.getVoidTy(), {});
    code.CreateUnreachable();
  }
}

}  // namespace ctc::backend
