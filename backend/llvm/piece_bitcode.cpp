#include "backend/llvm/piece_bitcode.hpp"

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/Cloning.h>

namespace ctc::backend {
namespace {

/// Declares in the piece whatever its definitions turn out to mention.
class Declarer final : public llvm::ValueMaterializer {
 public:
  explicit Declarer(llvm::Module& target) : target_(target) {}

  llvm::Value* materialize(llvm::Value* value) override {
    const auto* global = llvm::dyn_cast<llvm::GlobalObject>(value);
    if (global == nullptr) return nullptr;
    llvm::GlobalObject* declared = copy_of(*global);
    // Objects that are loaded into ctc may be any distance apart. A linker makes the access direct.
    if (!global->isDeclaration() && !global->isThreadLocal()) {
      declared->setVisibility(llvm::GlobalValue::DefaultVisibility);
      declared->setDSOLocal(false);
    }
    return declared;
  }

  /// It is external, and has no contents.
  llvm::GlobalObject* copy_of(const llvm::GlobalObject& global) {
    constexpr auto external = llvm::GlobalValue::ExternalLinkage;
    if (const auto* function = llvm::dyn_cast<llvm::Function>(&global)) {
      llvm::Function* copy = llvm::Function::Create(function->getFunctionType(), external,
                                                    function->getName(), target_);
      copy->copyAttributesFrom(function);
      return copy;
    }
    const auto& variable = llvm::cast<llvm::GlobalVariable>(global);
    auto* copy = new llvm::GlobalVariable(variable.getValueType(), variable.isConstant(), external,
                                          nullptr, variable.getName());
    target_.insertGlobalVariable(copy);
    copy->copyAttributesFrom(&variable);
    return copy;
  }

 private:
  llvm::Module& target_;
};

void copy_contents(const llvm::GlobalObject& global, llvm::ValueToValueMapTy& copies,
                   Declarer& declarer) {
  if (const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(&global)) {
    llvm::Constant* value =
        llvm::MapValue(variable->getInitializer(), copies, llvm::RF_None, nullptr, &declarer);
    return llvm::cast<llvm::GlobalVariable>(copies[variable])->setInitializer(value);
  }
  const auto& function = llvm::cast<llvm::Function>(global);
  auto* copy = llvm::cast<llvm::Function>(copies[&function]);
  for (auto [argument, own] : llvm::zip(function.args(), copy->args())) copies[&argument] = &own;
  llvm::SmallVector<llvm::ReturnInst*> returns;
  llvm::CloneFunctionInto(copy, &function, copies, llvm::CloneFunctionChangeType::ClonedModule,
                          returns, "", nullptr, nullptr, &declarer);
}

}  // namespace

std::string bitcode_of(const Piece& piece, const llvm::Module& whole) {
  llvm::Module part(whole.getName(), whole.getContext());
  part.setTargetTriple(whole.getTargetTriple());
  part.setDataLayout(whole.getDataLayout());
  Declarer declarer(part);
  llvm::ValueToValueMapTy copies;
  for (const llvm::GlobalObject* member : piece.members) {
    llvm::GlobalObject* copy = declarer.copy_of(*member);
    copy->setLinkage(member->getLinkage());
    copies[member] = copy;
  }
  for (const llvm::Function* function : piece.borrowed)
    copies[function] = declarer.copy_of(*function);

  for (const llvm::GlobalObject* member : piece.members) copy_contents(*member, copies, declarer);
  for (const llvm::Function* function : piece.borrowed) {
    copy_contents(*function, copies, declarer);
    auto* copy = llvm::cast<llvm::Function>(copies[function]);
    copy->setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    copy->setVisibility(llvm::GlobalValue::DefaultVisibility);
    copy->setDSOLocal(false);
  }

  llvm::SmallVector<char, 0> bytes;
  llvm::BitcodeWriter writer(bytes);
  writer.writeModule(part);
  writer.writeStrtab();
  return {bytes.begin(), bytes.end()};
}

}  // namespace ctc::backend
