#include <utility>

#include "backend/llvm/jit.hpp"
#include "core/evaluator/evaluator.hpp"
#include "driver/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/native.hpp"
#include "driver/terminal.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/program.hpp"
#include "translate/derivations/read_back.hpp"

namespace ctc::driver {
namespace {

using core::Program;
using core::TermId;

/// Compiles the arguments that are terms into a new entry, and returns the numerals that are left.
std::vector<const char*> apply_terms(Input& input) {
  Program& program = input.with_entry();
  const core::Definition entry = program.definitions[program.entry];
  const std::vector<std::string>& words = input.options.arguments;
  if (words.empty() && entry.type.level() <= 1) return {};
  std::vector<const char*> numerals;
  std::vector<core::VariableId> parameters;
  std::vector<TermId> arguments = argument_terms(input);
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (program.as<core::Numeral>(arguments[index]) == nullptr) continue;
    numerals.push_back(words[index].c_str());
    arguments[index] = program.local(parameters.emplace_back(program.fresh(core::Type())));
  }
  if (numerals.size() < words.size()) {
    program.entry = program.definitions.add(
        {.name = entry.name,
         .type = core::Type::function(std::vector<core::Type>(numerals.size()), {}),
         .parameters = parameters,
         .body = program.call(program.entry, arguments)});
  }
  return numerals;
}

/// The reference evaluator behind the interface of compiled code, which has no room for a context.
class Interpreter {
 public:
  Interpreter(const Program& program, const core::EvaluationLimits& limits)
      : program_(translate::read_back(program)),
        definition_(program_.definitions[program_.entry]),
        type_(to_string(definition_.type)),
        limits_(limits) {}

  runtime::Entry entry() {
    current = this;
    return {definition_.name.c_str(), type_.c_str(), definition_.type.arity(), call};
  }

 private:
  static runtime::Value call(const runtime::Value* values) {
    std::vector<mpz_class> arguments;
    for (const runtime::Value value : std::span(values, current->definition_.type.arity())) {
      arguments.emplace_back(runtime::Digits(value).get());
      runtime::release(value);
    }
    try {
      return runtime::number_from(
          evaluate(current->program_, arguments, current->limits_).number().get_mpz_t());
    } catch (const Error& error) {
      runtime::fail(runtime::Status::Limit, {error.what()});
    } catch (const std::bad_alloc&) {
      runtime::out_of_memory();
    }
  }

  static inline const Interpreter* current = nullptr;

  Program program_;
  const core::Definition& definition_;
  std::string type_;
  core::EvaluationLimits limits_;
};

/// Waiting for a line of input is not work, so the clock runs only in a call.
runtime::Entry showing_activity(runtime::Entry entry) {
  static decltype(entry.call) call = nullptr;
  call = std::exchange(entry.call, [](const runtime::Value* arguments) {
    show_activity("running");
    const runtime::Value value = call(arguments);
    end_activity();
    return value;
  });
  return entry;
}

}  // namespace

int run(Input& input) {
  const std::vector<const char*> numerals = apply_terms(input);
  const Program& program = input.module.program();
  runtime::MemoryLimits memory = input.options.memory;
  const auto serve = [&](const runtime::Entry& entry) {
    end_activity();
    return static_cast<int>(
        runtime::serve(showing_activity(entry), "ctc run FILE", numerals, memory));
  };
  if (!input.options.interpret)
    return serve(*backend::load(native_code(input, program, backend::Format::Object)));

  // The evaluator keeps its stack on the heap, so the half of memory meant for a stack goes there.
  constexpr std::uint64_t stack_for_gmp = 8U << 20U;
  memory.stack = stack_for_gmp;
  Interpreter interpreter(program, evaluation_limits(input.options));
  return serve(interpreter.entry());
}

}  // namespace ctc::driver
