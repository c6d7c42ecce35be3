#include "driver/arguments.hpp"

#include <fmt/format.h>

#include "backend/data/layout_table.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/memory/objects.hpp"
#include "runtime/program/value_reader.hpp"

namespace ctc::driver {

core::TermId argument_term(Input& input, std::size_t index, core::Type type) {
  core::Program& program = input.module.program();
  const std::string& word = input.options.arguments[index];
  if (type.is_number() && runtime::is_numeral(word)) return program.numeral(mpz_class(word, 10));
  const auto& text = input.sources.add(fmt::format("<argument {}>", index + 1), word);
  try {
    const core::DefinitionId id = input.module.add_term(text, type);
    program.definitions[id].name = fmt::format("argument{}", index + 1);
    return program.call(id, {});
  } catch (Error& error) {
    if (error.failure == Failure::Refused) error.failure = Failure::Usage;
    throw;
  }
}

std::vector<core::Type> argument_types(Input& input) {
  const core::Program& program = input.with_entry();
  const core::Definition& entry = program.definitions[program.entry];
  std::vector<core::Type> types = entry.type.parameters();
  const std::size_t given = input.options.arguments.size();
  if (given != types.size()) {
    throw Error(
        Failure::Usage, {},
        fmt::format("`{}` takes {} {}, not {}", entry.name, types.size(),
                    types.size() == 1 ? "argument" : "arguments", given),
        {{{},
          fmt::format("usage: after FILE, a numeral or a closed term for each argument of {} : {}",
                      entry.name, to_string(entry.type))}});
  }
  return types;
}

std::vector<core::TermId> argument_terms(Input& input) {
  std::vector<core::TermId> terms;
  for (const core::Type type : argument_types(input))
    terms.push_back(argument_term(input, terms.size(), type));
  return terms;
}

bool is_plain_value(const std::string& word, core::Type type) {
  if (!type.is_data()) return type.is_number() && runtime::is_numeral(word);
  if (type.level() > 0) return false;
  backend::LayoutTable table;
  const runtime::LayoutId id = table.add(type);
  const auto value = runtime::read_value(table.view(), id, word).value;
  if (value) runtime::release(*value);
  return value.has_value();
}

core::EvaluationLimits evaluation_limits(const Options& options) {
  const runtime::MemoryLimits& memory = options.memory;
  return {.bytes = memory.heap != 0 ? memory.heap : runtime::available_memory() / 2,
          .number_bits = std::min(memory.number_bits, runtime::highest_bit_limit)};
}

}  // namespace ctc::driver
