#include "core/defaults.hpp"

#include <algorithm>
#include <map>

namespace ctc::core {
namespace {

/// For each data type that `type` holds, a constructor whose fields have less deep values.
std::map<Type, std::uint32_t> simplest_constructors(Type type) {
  const std::vector<Type> held = data_held_by(type);
  std::map<Type, std::uint32_t> chosen;
  const auto is_ready = [&](const Constructor& constructor) {
    return std::ranges::all_of(
        constructor.fields, [&](Type field) { return !field.is_data() || chosen.contains(field); });
  };
  // Every declared type has a value, so each round chooses one more at least.
  while (!chosen.contains(type)) {
    std::map<Type, std::uint32_t> round;
    for (const Type candidate : held) {
      const auto& constructors = candidate.constructors();
      const auto ready = std::ranges::find_if(constructors, is_ready);
      if (ready != constructors.end()) round.emplace(candidate, ready - constructors.begin());
    }
    chosen.merge(round);
  }
  return chosen;
}

TermId constructed(Program& program, Type type, const std::map<Type, std::uint32_t>& chosen) {
  if (!type.is_data()) return default_at(program, type);
  // Fields of one type share a value, or a chain of declarations could double it at each link.
  const std::vector<Type>& types = type.constructors()[chosen.at(type)].fields;
  std::vector<Binding> shared;
  std::map<Type, TermId> values;
  std::vector<TermId> fields;
  for (const Type field : types) {
    if (!values.contains(field)) {
      const TermId value = constructed(program, field, chosen);
      values[field] = std::ranges::count(types, field) > 1 ? program.named(value, shared) : value;
    }
    fields.push_back(values[field]);
  }
  return program.let(shared, program.construct(type, chosen.at(type), std::move(fields)));
}

}  // namespace

TermId default_at(Program& program, Type type) {
  const Type result = type.result();
  return program.lambda(program.fresh(type.parameters()),
                        result.is_number()
                            ? program.numeral(0)
                            : constructed(program, result, simplest_constructors(result)));
}

}  // namespace ctc::core
