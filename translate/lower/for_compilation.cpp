#include "translate/lower/for_compilation.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "translate/lower/specialise.hpp"
#include "translate/simplify/as_terms.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

/// The highest level of a value in the program. A definition that is only called is no value.
unsigned level_of_values(const Program& terms) {
  unsigned level = 0;
  const auto include = [&](Type type) { level = std::max(level, type.level()); };
  for (const Variable& variable : terms.variables) include(variable.type);
  for (const Definition& definition : terms.definitions) include(terms.type_of(definition.body));
  for (const Term& term : terms.terms) {
    if (!std::holds_alternative<Global>(term.form)) include(term.type);
    if (const auto* apply = std::get_if<Apply>(&term.form)) {
      for (const TermId argument : apply->arguments) include(terms.type_of(argument));
    }
  }
  return level;
}

/// The result may keep function values, but none higher than the source had.
Program checked_for_compilation(Type type, const Program& terms, unsigned level, Budget budget,
                                Standard standard) {
  Program lowered = simplify(
      specialise(terms, {.level = level, .keep_sharing = true}, budget).program, Audience::Machine);
  standard.system = System::CT;
  verify_result(lowered, standard, {type, level_of_values(terms)});
  return lowered;
}

}  // namespace

Program with_closures(const Program& program, const Standard& standard) {
  return checked_for_compilation(
      program.definitions[program.entry].type, as_terms(program, Audience::Specialiser),
      std::numeric_limits<unsigned>::max(),
      Budget("lowering", std::numeric_limits<std::uint64_t>::max()), standard);
}

Program lower_for_compilation(const Program& program, const Standard& standard) {
  constexpr std::uint64_t least_steps = 20'000;
  constexpr std::uint64_t steps_per_term = 20;
  const Program terms = as_terms(program, Audience::Specialiser);
  try {
    return checked_for_compilation(
        program.definitions[program.entry].type, terms, 0,
        Budget("lowering", least_steps + (steps_per_term * terms.terms.size())), standard);
  } catch (const Error& error) {
    if (error.failure != Failure::Limit) throw;
    return with_closures(program, standard);
  }
}

}  // namespace ctc::translate
