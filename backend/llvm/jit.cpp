#include "backend/llvm/jit.hpp"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>

#include <utility>

#include "backend/link/runtime_symbols.hpp"
#include "backend/llvm/entry_points.hpp"
#include "backend/llvm/late_code.hpp"
#include "base/error.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"
#include "runtime/program/stack.hpp"

namespace ctc::backend {
namespace {

constexpr std::uint64_t stack_for_late_code = 64U << 20U;

void check(llvm::Error error) {
  // The objects are our own, so what can go wrong is the system's refusing memory for code.
  if (error) {
    throw Error(Failure::Limit, {}, "cannot load native code: " + llvm::toString(std::move(error)));
  }
}

template <class Result>
Result checked(llvm::Expected<Result> result) {
  check(result.takeError());
  return std::move(*result);
}

class LoadedCode {
 public:
  explicit LoadedCode(MachineCode code)
      : jit_(checked(
            llvm::orc::LLJITBuilder().setPlatformSetUp(llvm::orc::setUpInactivePlatform).create())),
        late_files_(std::move(code.late_files)) {
    std::vector<RuntimeSymbol> provided = runtime_symbols();
    provided.emplace_back(late_lookup_symbol, late_function);
    provided.emplace_back(late_context_symbol, this);
    llvm::orc::SymbolMap symbols;
    for (const auto& [name, address] : provided) {
      symbols[jit_->mangleAndIntern(name)] = {llvm::orc::ExecutorAddr(address),
                                              llvm::JITSymbolFlags::Exported};
    }
    check(jit_->getMainJITDylib().define(llvm::orc::absoluteSymbols(std::move(symbols))));
    add(code.files);
  }

  template <class Object>
  const Object* find(const char* symbol) {
    return checked(jit_->lookup(symbol)).template toPtr<const Object*>();
  }

 private:
  void add(const std::vector<std::string>& objects) {
    for (const std::string& object : objects)
      check(jit_->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
  }

  /// No exception can pass through the program's frames, so a failure ends the process here.
  void add_late_code() {
    try {
      add(std::exchange(late_files_, nullptr)());
      late_table_ = find<void*>(late_table_symbol);
    } catch (const Error& error) {
      runtime::fail(runtime::Status::Limit, {error.what()});
    } catch (const std::bad_alloc&) {
      runtime::out_of_memory();
    } catch (const std::exception& fault) {
      runtime::internal_fault(fault.what());
    }
  }

  static void* late_function(LoadedCode* code, std::size_t index) {
    if (code->late_table_ == nullptr)
      runtime::run_on_stack(stack_for_late_code, [code] { code->add_late_code(); });
    return code->late_table_[index];
  }

  std::unique_ptr<llvm::orc::LLJIT> jit_;
  std::function<std::vector<std::string>()> late_files_;
  void* const* late_table_ = nullptr;
};

}  // namespace

std::shared_ptr<const runtime::Entry> load(MachineCode code) {
  const auto loaded = std::make_shared<LoadedCode>(std::move(code));
  return {loaded, loaded->find<runtime::Entry>(entry_symbol)};
}

}  // namespace ctc::backend
