#include "backend/llvm/jit.hpp"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>

#include "backend/llvm/entry_points.hpp"
#include "base/error.hpp"
#include "runtime/words.hpp"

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

llvm::orc::SymbolMap runtime_symbols(llvm::orc::LLJIT& jit) {
  using namespace runtime;
  llvm::orc::SymbolMap symbols;
  const auto define = [&](const char* name, auto* function) {
    symbols[jit.mangleAndIntern(name)] = {llvm::orc::ExecutorAddr::fromPtr(function),
                                          llvm::JITSymbolFlags::Exported};
  };
  define("ctc_add", ctc_add);
  define("ctc_subtract", ctc_subtract);
  define("ctc_multiply", ctc_multiply);
  define("ctc_divide", ctc_divide);
  define("ctc_remainder", ctc_remainder);
  define("ctc_power", ctc_power);
  define("ctc_minimum", ctc_minimum);
  define("ctc_maximum", ctc_maximum);
  define("ctc_compare", ctc_compare);
  define("ctc_numeral", ctc_numeral);
  define("ctc_record", ctc_record);
  define("ctc_release", ctc_release);
  define("ctc_cell", ctc_cell);
  define("ctc_free_cell", ctc_free_cell);
  define("ctc_free_lists", &ctc_free_lists);
  define("ctc_size", ctc_size);
  define("ctc_open", ctc_open);
  define("ctc_force", ctc_force);
  define("ctc_is_ready", ctc_is_ready);
  define("ctc_is_cheap_closure", ctc_is_cheap_closure);
  define("ctc_is_cheap_power", ctc_is_cheap_power);
  define("ctc_remember", ctc_remember);
  define("ctc_frame", ctc_frame);
  define("ctc_stress", ctc_stress);
  define("ctc_word_from", ctc_word_from);
  define("ctc_count_step", ctc_count_step);
  define("ctc_main", ctc_main);
  define("ctc_attempt", ctc_attempt);
  define("ctc_overflow", ctc_overflow);
  define("ctc_forgive", ctc_forgive);
  define("ctc_word_power", ctc_word_power);
  define("ctc_word_modulo", ctc_word_modulo);
  define("ctc_word_force_number", ctc_word_force_number);
  define("ctc_word_force_function", ctc_word_force_function);
  define("ctc_word_is_cheap_closure", ctc_word_is_cheap_closure);
  define("ctc_word_unwind", ctc_word_unwind);
  define("ctc_word_collect", ctc_word_collect);
  return symbols;
}

}  // namespace

std::shared_ptr<const runtime::Entry> load(std::string_view object) {
  const std::shared_ptr<llvm::orc::LLJIT> jit = checked(
      llvm::orc::LLJITBuilder().setPlatformSetUp(llvm::orc::setUpInactivePlatform).create());
  check(jit->getMainJITDylib().define(llvm::orc::absoluteSymbols(runtime_symbols(*jit))));
  check(jit->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
  return {jit, checked(jit->lookup(entry_symbol)).toPtr<const runtime::Entry*>()};
}

}  // namespace ctc::backend
