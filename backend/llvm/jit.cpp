#include "backend/llvm/jit.hpp"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>

#include "backend/link/runtime_symbols.hpp"
#include "backend/llvm/entry_points.hpp"
#include "base/error.hpp"

namespace ctc::backend {
namespace {

void check(llvm::Error error) {
  // The object is our own, so what can go wrong is the system's refusing memory for code.
  if (error) {
    throw Error(Failure::Limit, {}, "cannot load native code: " + llvm::toString(std::move(error)));
  }
}

template <class Result>
Result checked(llvm::Expected<Result> result) {
  check(result.takeError());
  return std::move(*result);
}

llvm::orc::SymbolMap symbols_of_runtime(llvm::orc::LLJIT& jit) {
  llvm::orc::SymbolMap symbols;
  for (const auto& [name, address] : runtime_symbols()) {
    symbols[jit.mangleAndIntern(name)] = {llvm::orc::ExecutorAddr(address),
                                          llvm::JITSymbolFlags::Exported};
  }
  return symbols;
}

}  // namespace

std::shared_ptr<const runtime::Entry> load(std::string_view object) {
  const std::shared_ptr<llvm::orc::LLJIT> jit = checked(
      llvm::orc::LLJITBuilder().setPlatformSetUp(llvm::orc::setUpInactivePlatform).create());
  check(jit->getMainJITDylib().define(llvm::orc::absoluteSymbols(symbols_of_runtime(*jit))));
  check(jit->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
  return {jit, checked(jit->lookup(entry_symbol)).toPtr<const runtime::Entry*>()};
}

}  // namespace ctc::backend
