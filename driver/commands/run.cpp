#include <algorithm>
#include <utility>

#include "backend/data/datums.hpp"
#include "backend/data/layout_table.hpp"
#include "backend/llvm/jit.hpp"
#include "core/evaluator/evaluator.hpp"
#include "driver/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/native.hpp"
#include "driver/terminal.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/program/program.hpp"
#include "translate/derivations/read_back.hpp"

namespace ctc::driver {
namespace {

using core::Program;
using core::TermId;

/// Compiles the arguments that are terms into a new entry, and returns the values that are left.
std::vector<const char*> apply_terms(Input& input) {
  Program& program = input.to_run();
  const core::Definition entry = program.definitions[program.entry];
  check_result_is_printable(entry);
  const std::vector<std::string>& words = input.options.arguments;
  if (words.empty() && takes_plain_values(entry.type)) return {};
  std::vector<const char*> values;
  std::vector<core::Type> types;
  std::vector<core::VariableId> parameters;
  std::vector<TermId> arguments;
  for (const core::Type type : argument_types(input)) {
    const std::string& word = words[arguments.size()];
    if (is_plain_value(word, type)) {
      values.push_back(word.c_str());
      types.push_back(type);
      arguments.push_back(program.local(parameters.emplace_back(program.fresh(type))));
    } else {
      arguments.push_back(argument_term(input, arguments.size(), type));
    }
  }
  if (values.size() < words.size()) {
    program.entry =
        program.definitions.add({.name = entry.name,
                                 .type = core::Type::function(types, entry.type.result()),
                                 .parameters = parameters,
                                 .body = program.call(program.entry, arguments)});
  }
  return values;
}

/// The reference evaluator behind the interface of compiled code, which has no room for a context.
class Interpreter {
 public:
  Interpreter(const Program& program, const core::EvaluationLimits& limits)
      : program_(translate::read_back(program)),
        definition_(program_.definitions[program_.entry]),
        type_(to_string(definition_.type)),
        evaluate_(evaluator_of(program_, limits)),
        signature_(table_.add_signature(definition_.type)),
        layouts_(table_.view()) {}

  runtime::Entry entry() {
    current = this;
    return {definition_.name.c_str(), type_.c_str(), definition_.type.arity(), call, &layouts_,
            signature_.data()};
  }

 private:
  static runtime::Value call(const runtime::Value* values) {
    const core::Type type = current->definition_.type;
    try {
      core::Datum arguments;
      for (const core::Type parameter : type.parameters()) {
        backend::append_datum(parameter, *values, arguments);
        runtime::release(*values++);
      }
      const core::Datum result = current->evaluate_(arguments).value;
      std::span items(result);
      return backend::take_value(type.result(), items);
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
  core::Evaluator evaluate_;
  backend::LayoutTable table_;
  std::vector<runtime::LayoutId> signature_;
  runtime::Layouts layouts_;
};

/// Whether LLVM will still have memory when the program has taken all that it may.
bool leaves_room_to_compile(const runtime::MemoryLimits& limits) {
  constexpr std::uint64_t room = 256U << 20U;
  const std::uint64_t memory = runtime::available_memory();
  const std::uint64_t stack = limits.stack != 0 ? limits.stack : memory / 2;
  const std::uint64_t heap = limits.heap != 0 ? limits.heap : memory / 8 * 3;
  return std::min(stack, memory) + std::min(heap, memory) + room <= memory;
}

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
  const std::vector<const char*> values = apply_terms(input);
  const Program& program = input.module.program();
  runtime::MemoryLimits memory = input.options.memory;
  const auto serve = [&](const runtime::Entry& entry) {
    end_activity();
    return static_cast<int>(
        runtime::serve(showing_activity(entry), "ctc run FILE", values, memory));
  };
  if (!input.options.interpret) {
    return serve(*backend::load(
        native_code(input, program, {.has_late_code = leaves_room_to_compile(memory)})));
  }

  // The evaluator keeps its stack on the heap, so the half of memory meant for a stack goes there.
  constexpr std::uint64_t stack_for_gmp = 8U << 20U;
  memory.stack = stack_for_gmp;
  Interpreter interpreter(program, evaluation_limits(input.options));
  return serve(interpreter.entry());
}

}  // namespace ctc::driver
