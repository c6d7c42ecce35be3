#include "translate/encode/signatures.hpp"

#include <algorithm>
#include <map>

#include "core/defaults.hpp"

namespace ctc::translate {
namespace {

using namespace core;

/// For each of `types`, the next of `offered` that has it, or else a default.
std::vector<TermId> picked(Program& program, const std::vector<Type>& types,
                           std::span<const VariableId> offered) {
  std::vector<VariableId> left(offered.begin(), offered.end());
  std::vector<TermId> terms;
  for (const Type type : types) {
    const auto next = std::ranges::find_if(
        left, [&](VariableId variable) { return program.type_of(variable) == type; });
    terms.push_back(next != left.end() ? program.local(*next) : default_at(program, type));
    if (next != left.end()) left.erase(next);
  }
  return terms;
}

void widen(std::vector<Type>& types, const std::vector<Type>& more) {
  std::map<Type, std::ptrdiff_t> needed;
  for (const Type type : more) {
    if (++needed[type] > std::ranges::count(types, type)) types.push_back(type);
  }
}

}  // namespace

Type Signature::type() const {
  return Type::function(parameters, results.size() == 1 ? results.front() : Type::tuple(results));
}

void Signature::include(const Signature& other) {
  widen(parameters, other.parameters);
  widen(results, other.results);
}

TermId adapted(Program& program, TermId function, const Signature& given, const Signature& wanted,
               std::span<const VariableId> parameters) {
  const TermId call = program.apply(function, picked(program, given.parameters, parameters));
  if (given.results == wanted.results) return call;
  const std::vector<VariableId> results = program.fresh(given.results);
  const std::vector<TermId> parts = picked(program, wanted.results, results);
  const TermId result = parts.size() == 1 ? parts.front() : program.tuple(parts);
  return results.size() == 1 ? program.add(Let{results.front(), call, result})
                             : program.add(Case{call, {{results, {}, result}}});
}

}  // namespace ctc::translate
