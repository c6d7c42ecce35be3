#include "translate/lower/for_compilation.hpp"

#include <cstdint>
#include <limits>

#include "translate/lower/specialise.hpp"
#include "translate/simplify/as_terms.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

Program checked_for_compilation(const Program& terms, unsigned level, Budget budget,
                                Standard standard) {
  Program lowered = simplify(
      specialise(terms, {.level = level, .keep_sharing = true}, budget).program, Audience::Machine);
  standard.system = System::CT;
  verify_result(lowered, standard, std::nullopt);
  return lowered;
}

}  // namespace

Program with_closures(const Program& program, const Standard& standard) {
  return checked_for_compilation(
      as_terms(program, Audience::Specialiser), std::numeric_limits<unsigned>::max(),
      Budget("lowering", std::numeric_limits<std::uint64_t>::max()), standard);
}

Program lower_for_compilation(const Program& program, const Standard& standard) {
  constexpr std::uint64_t least_steps = 20'000;
  constexpr std::uint64_t steps_per_term = 20;
  const Program terms = as_terms(program, Audience::Specialiser);
  try {
    return checked_for_compilation(
        terms, 0, Budget("lowering", least_steps + (steps_per_term * terms.terms.size())),
        standard);
  } catch (const Error& error) {
    if (error.failure != Failure::Limit) throw;
    return with_closures(program, standard);
  }
}

}  // namespace ctc::translate
