#include "translate/norms/claims.hpp"

#include <algorithm>
#include <set>

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

constexpr std::size_t most_sources = 6;
constexpr std::size_t most_numerals = 4;

class Templates {
 public:
  Templates(Reasoner& reasoner, DefinitionId id)
      : reasoner_(reasoner), program_(reasoner.program), id_(id) {}

  void bounds_on(const Quantity& result, const std::vector<Quantity>& arguments, Family family) {
    if (result.gauge && result.gauge->kind == Gauge::Kind::Floor) {
      if (family == Family::NoLarger) floors(result, arguments);
      return;
    }
    std::vector<Quantity> sources;
    std::ranges::copy_if(arguments, std::back_inserter(sources), [&](const Quantity& source) {
      return !result.gauge || !source.gauge || result.gauge == source.gauge;
    });
    sources.resize(std::min(sources.size(), most_sources));
    if (family == Family::NoSmaller && !is_size(result)) at_most(program_.numeral(1), result.term);
    if (family == Family::Comparisons && !result.gauge) at_most(result.term, program_.numeral(1));
    for (auto first = sources.begin(); first != sources.end(); ++first) {
      by_one(result, *first, family);
      for (auto second = sources.begin(); second != sources.end(); ++second) {
        if (first != second) by_two(result, *first, *second, first < second, family);
      }
    }
  }

  /// Unless the list is empty, its least number is at least a parameter, or the difference of two.
  void floors(const Quantity& result, const std::vector<Quantity>& arguments) {
    const TermId list = spine_of(program_, result.term).arguments.front();
    const TermId is_empty =
        with(Primitive::Equal,
             reasoner_.gauged(list, {Gauge::Kind::Count, result.gauge->type, cons}), 0);
    const auto at_least = [&](TermId low) {
      claims.push_back(with(Primitive::Or, is_empty, with(Primitive::LessEqual, low, result.term)));
    };
    for (const Quantity& first : arguments) {
      if (!first.gauge || first.gauge == result.gauge) at_least(first.term);
      for (const Quantity& second : arguments) {
        if (&first != &second && !first.gauge && !second.gauge)
          at_least(with(Primitive::Subtract, first.term, second.term));
      }
    }
  }

  void shared_bounds(const std::vector<Quantity>& results, const std::vector<Quantity>& arguments) {
    for (auto first = results.begin(); first != results.end(); ++first) {
      for (auto second = first + 1; second != results.end(); ++second) {
        for (const Quantity& source : arguments) {
          if (first->gauge == second->gauge && first->gauge == source.gauge)
            at_most(with(Primitive::Add, first->term, second->term), source.term);
        }
      }
    }
  }

  void preconditions(const std::vector<Quantity>& parameters,
                     const std::vector<Comparison>& comparisons) {
    for (const Quantity& first : parameters) {
      if (is_size(first)) continue;
      for (const int least : {1, 2}) at_most(program_.numeral(least), first.term);
      for (const Quantity& second : parameters) {
        if (&first == &second || is_size(second)) continue;
        at_most(first.term, second.term);
        claims.push_back(with(Primitive::Less, first.term, second.term));
        at_most(first.term, with(Primitive::Add, second.term, 1));
      }
    }
    for (const auto& [left, right] : comparisons) {
      if (program_.as<Local>(left) != nullptr && program_.as<Local>(right) != nullptr) continue;
      at_most(left, right);
      at_most(right, left);
    }
  }

  std::vector<TermId> claims;

 private:
  static bool is_size(const Quantity& quantity) { return quantity.gauge == Gauge(); }

  TermId with(Primitive primitive, TermId left, TermId right) {
    return program_.operation(primitive, {left, right});
  }
  TermId with(Primitive primitive, TermId left, const mpz_class& right) {
    return with(primitive, left, program_.numeral(right));
  }
  void at_most(TermId low, TermId high) { claims.push_back(with(Primitive::LessEqual, low, high)); }

  void is_true_when(TermId result, TermId condition) {
    claims.push_back(with(Primitive::Equal, with(Primitive::NotEqual, result, 0), condition));
  }

  [[nodiscard]] std::set<mpz_class> numerals() const {
    std::set<mpz_class> found;
    for (const TermId term : subterms_of(program_, program_.definitions[id_].body)) {
      const auto* numeral = program_.as<Numeral>(term);
      if (numeral != nullptr && numeral->value > 0 && found.size() < most_numerals)
        found.insert(numeral->value);
    }
    return found;
  }

  void by_one(const Quantity& result, const Quantity& source, Family family) {
    const TermId own = result.term;
    const bool are_alike = result.gauge == source.gauge;
    switch (family) {
      case Family::NoLarger:
        if (result.gauge && result.gauge->kind == Gauge::Kind::Peak && !source.gauge)
          at_most(own, with(Primitive::Maximum, source.term, 1));
        return at_most(own, source.term);
      case Family::Smaller:
        if (are_alike && !source.gauge)
          claims.push_back(with(Primitive::Or, with(Primitive::Equal, source.term, 0),
                                with(Primitive::Less, own, source.term)));
        return at_most(own, with(Primitive::Subtract, source.term, 1));
      case Family::Sums:
        return at_most(own, with(Primitive::Add, source.term, 1));
      case Family::NoSmaller:
        if (are_alike) claims.push_back(with(Primitive::Less, source.term, own));
        if (!is_size(result) && !is_size(source)) at_most(source.term, own);
        return;
      case Family::NearlyAsBig:
        if (result.gauge || source.gauge) return;
        for (const mpz_class& slack : numerals())
          at_most(source.term, with(Primitive::Add, own, slack));
        return;
      case Family::Comparisons:
      case Family::Shared:
        return;
    }
  }

  void by_two(const Quantity& result, const Quantity& first, const Quantity& second,
              bool is_in_order, Family family) {
    const TermId own = result.term;
    const bool are_numbers = !result.gauge && !first.gauge && !second.gauge;
    const auto both = [&](Primitive primitive) { return with(primitive, first.term, second.term); };
    if (family == Family::Smaller && !second.gauge && first.gauge == result.gauge &&
        !is_size(result))
      at_most(own, both(Primitive::Subtract));
    if (family == Family::Sums && is_in_order) {
      at_most(own, both(Primitive::Add));
      if (is_size(result)) at_most(own, with(Primitive::Add, both(Primitive::Add), 1));
    }
    if (family == Family::NoSmaller && is_in_order && !is_size(result))
      at_most(both(Primitive::Add), own);
    if (family == Family::NearlyAsBig && are_numbers) at_most(both(Primitive::Subtract), own);
    if (family != Family::Comparisons || !are_numbers) return;
    is_true_when(own, both(Primitive::LessEqual));
    is_true_when(own, both(Primitive::Less));
    if (is_in_order) is_true_when(own, both(Primitive::Equal));
  }

  Reasoner& reasoner_;
  Program& program_;
  DefinitionId id_;
};

}  // namespace

std::vector<TermId> bounds_to_try(Reasoner& reasoner, DefinitionId id, Family family,
                                  Detail detail) {
  const Contract& contract = reasoner.contract_of(id);
  const std::vector<Quantity> arguments = quantities_in(reasoner, contract.arguments, detail);
  const std::vector<Quantity> results = quantities_in(reasoner, {&contract.result, 1}, detail);
  Templates templates(reasoner, id);
  if (family == Family::Shared) templates.shared_bounds(results, arguments);
  for (const Quantity& result : results) templates.bounds_on(result, arguments, family);
  return std::move(templates.claims);
}

std::vector<TermId> preconditions_to_try(Reasoner& reasoner, DefinitionId id) {
  std::vector<Quantity> parameters =
      quantities_in(reasoner, reasoner.program.definitions[id].parameters, Detail::Coarse);
  parameters.resize(std::min(parameters.size(), 2 * most_sources));
  Templates templates(reasoner, id);
  templates.preconditions(parameters, comparisons_in(reasoner, id));
  return std::move(templates.claims);
}

}  // namespace ctc::translate
