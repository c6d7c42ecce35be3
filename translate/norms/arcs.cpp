#include "translate/norms/arcs.hpp"

#include "core/evaluator/arithmetic.hpp"
#include "kernel/norms/ghosts.hpp"

namespace ctc::translate {

using namespace core;
using namespace kernel;

const CallArcs::Leaf& CallArcs::leaf(Reading reading) {
  if (const auto known = leaves_.find(reading); known != leaves_.end()) return known->second;
  const auto [term, is_callees] = reading;
  FactList described;
  const SymbolId value = reasoner_.value_of(
      term, reasoner_.program.definitions[is_callees ? callee() : caller_].parameters,
      is_callees ? site_.arguments : account_.arguments, described);
  return leaves_[reading] = {reasoner_.symbols[value].value, !described.empty()};
}

std::optional<mpz_class> CallArcs::estimate(Reading reading, Witness& witness) {
  if (const auto known = witness.estimates.find(reading); known != witness.estimates.end())
    return known->second;
  return witness.estimates[reading] = estimate_anew(reading, witness);
}

std::optional<mpz_class> CallArcs::estimate_anew(Reading reading, Witness& witness) {
  const auto* operation = reasoner_.program.as<Operation>(reading.first);
  const Primitive primitive = operation != nullptr ? operation->primitive : Primitive::Power;
  // A sample has a value of its own for a product, so that is a leaf.
  if (primitive == Primitive::Power || primitive == Primitive::Multiply) {
    const auto& [value, is_described] = leaf(reading);
    for (const auto& [monomial, coefficient] : value.terms()) {
      if (is_described && !monomial.empty() && !witness.sample.values.contains(monomial))
        return std::nullopt;
    }
    return witness.sample.value_of(value);
  }
  const auto left = estimate({operation->operands.front(), reading.second}, witness);
  const auto right = estimate({operation->operands.back(), reading.second}, witness);
  if (!left || !right) return std::nullopt;
  mpz_class result;
  compute(primitive, *left, *right, result, 0);
  return result;
}

const Verdict& CallArcs::verdict(TermId before, TermId after, bool strict) {
  if (const auto known = verdicts_.find({before, after, strict}); known != verdicts_.end())
    return known->second;
  const FactList denial =
      denial_of_arc(reasoner_, caller_, account_, site_, {before, after}, strict);
  const Verdict& found = verdicts_[{before, after, strict}] =
      decide(reasoner_.symbols.facts, denial, solver_);
  if (found.sample) witnesses_.push_back({*found.sample});
  return found;
}

bool CallArcs::holds(TermId before, TermId after, bool strict) {
  if (spine_of(reasoner_.program, site_.term).arguments.size() < site_.arguments.size())
    return false;
  if (const auto known = verdicts_.find({before, after, strict}); known != verdicts_.end())
    return known->second.refutation.has_value();
  for (Witness& witness : witnesses_) {
    solver_.budget.spend();
    const auto first = estimate({before, false}, witness);
    const auto second = first ? estimate({after, true}, witness) : std::nullopt;
    if (second && *second + (strict ? 1 : 0) > *first) return false;
  }
  return verdict(before, after, strict).refutation.has_value();
}

bool CallArcs::may_fall(TermId before, TermId after) {
  FactList known = site_.facts;
  const Program& program = reasoner_.program;
  Symbols& symbols = reasoner_.symbols;
  const SymbolId first = reasoner_.value_of(before, program.definitions[caller_].parameters,
                                            account_.arguments, known);
  const SymbolId second =
      reasoner_.value_of(after, program.definitions[callee()].parameters, site_.arguments, known);
  return !decide(symbols.facts,
                 known + symbols.facts.below(symbols[second].value, symbols[first].value), solver_)
              .refutation;
}

std::set<UsedClaim> CallArcs::claims_behind(TermId before, TermId after) const {
  std::set<UsedClaim> claims;
  for (const FactId fact : verdicts_.at({before, after, true}).used) {
    if (const auto claim = reasoner_.claims_used.find(fact); claim != reasoner_.claims_used.end())
      claims.insert(claim->second);
  }
  return claims;
}

std::map<VariableId, mpz_class> CallArcs::values_against(TermId before, TermId after) {
  std::map<VariableId, mpz_class> values;
  const std::optional<Sample>& sample = verdict(before, after, true).sample;
  const std::vector<VariableId>& parameters = reasoner_.program.definitions[caller_].parameters;
  for (std::size_t index = 0; sample && index < parameters.size(); ++index) {
    const Symbol& symbol = reasoner_.symbols[account_.arguments[index]];
    if (!symbol.type.is_number()) continue;
    const auto found = sample->values.find(symbol.value.terms().begin()->first);
    if (found != sample->values.end()) values[parameters[index]] = found->second;
  }
  return values;
}

}  // namespace ctc::translate
