#include "backend/emit.hpp"

#include <optional>

#include "backend/general_emitter.hpp"
#include "backend/word_emitter.hpp"

namespace ctc::backend {
namespace {

llvm::GlobalVariable* define_entry(const ir::Unit& unit, Builder& code, GeneralEmitter& general,
                                   WordEmitter* words) {
  llvm::Function* caller = code.new_function(
      llvm::FunctionType::get(code.word(), {code.getPtrTy()}, false), "call_entry");
  code.start(caller);
  if (words != nullptr) words->forgive_overflows();
  Emitter::Values arguments;
  while (arguments.size() < unit.general.functions[unit.general.entry].parameters.size()) {
    arguments.push_back(code.CreateLoad(
        code.word(), code.CreateConstGEP1_64(code.word(), caller->getArg(0), arguments.size())));
  }
  code.CreateRet(general.call_function(unit.general.entry, arguments));

  llvm::GlobalVariable* entry =
      code.new_global(llvm::ConstantStruct::getAnon({code.CreateGlobalString(unit.entry_name),
                                                     code.CreateGlobalString(unit.entry_type),
                                                     code.getInt64(arguments.size()), caller}),
                      entry_symbol);
  entry->setLinkage(llvm::GlobalValue::ExternalLinkage);
  entry->setConstant(true);
  return entry;
}

void define_main(Builder& code, llvm::GlobalVariable* entry) {
  llvm::Type* integer = code.getInt32Ty();
  llvm::Function* main = code.new_function(
      llvm::FunctionType::get(integer, {integer, code.getPtrTy()}, false), "main");
  main->setLinkage(llvm::GlobalValue::ExternalLinkage);
  code.start(main);
  code.CreateRet(code.call_runtime("ctc_main", integer, {entry, main->getArg(0), main->getArg(1)}));
}

}  // namespace

void emit(const ir::Unit& unit, llvm::Module& target) {
  Builder code(target);
  std::optional<WordEmitter> words;
  if (unit.words) words.emplace(*unit.words, code).define_functions();
  WordEmitter* const attempted = words ? &*words : nullptr;
  GeneralEmitter general(unit.general, code, attempted);
  general.define_functions();
  define_main(code, define_entry(unit, code, general, attempted));
}

}  // namespace ctc::backend
