#include "backend/recurrences/sequence_terms.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "backend/recurrences/characteristic.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t highest_order = 16;

// Powering takes about as long as this many of the cheapest rounds, times the order squared.
constexpr std::size_t rounds_per_product = 64;
constexpr std::size_t cost_of_signs = 3;

class SequenceWriter {
 public:
  SequenceWriter(Shortcut& shortcut, const LinearSystem& system, Sequence sequence)
      : shortcut_(shortcut),
        program_(shortcut.source.program),
        algebra_(shortcut.source.algebra),
        system_(system),
        sequence_(std::move(sequence)),
        modulus_(sequence_.modulus ? Summand(shortcut.written_strictly(*sequence_.modulus))
                                   : std::nullopt),
        arithmetic_(program_, shortcut.bindings, modulus_) {}

  TermId write(SharedRemainders* shared) {
    const bool is_steady = start_from_needed_values();
    order_ = std::max<std::size_t>(sequence_.steps.size() + counter_roots(), 2);
    if (order_ > highest_order) throw TooComplex();
    Shortcut::Measure& measure = shortcut_.measure;
    measure.order = std::max(measure.order, sequence_.steps.size());
    measure.least_rounds = std::max(measure.least_rounds, settling_ + sequence_.lag + order_ + 2);
    measure.has_modulus = measure.has_modulus || modulus_;
    return shortcut_.named(is_iterate() ? iterate() : term(is_steady ? shared : nullptr));
  }

 private:
  /// Then nothing grows, and a negative number may as well be a positive one.
  [[nodiscard]] bool has_short_modulus() const {
    const auto* numeral = modulus_ ? program_.as<Numeral>(*modulus_) : nullptr;
    return numeral != nullptr && numeral->value <= mpz_class(1) << 64U;
  }

  TermId count_less(std::size_t lag) {
    return shortcut_.written(shortcut_.rounds - Polynomial(mpq_class(lag)));
  }

  /// Returns whether the loop needs the same initial values whatever the count.
  bool start_from_needed_values() {
    const NeedCycle cycle = need_cycle_of(system_, sequence_.form, sequence_.steps);
    const std::size_t cycle_lag = sequence_.lag + cycle.start;
    settling_ = cycle.start + cycle.phases.size();
    const auto phases_with = [&](AtomId value) {
      return static_cast<std::size_t>(std::ranges::count_if(
          cycle.phases, [&](const std::set<AtomId>& phase) { return phase.contains(value); }));
    };
    // Values that only the last rounds read are taken through those rounds.
    while (!std::ranges::all_of(std::views::keys(sequence_.steps),
                                [&](AtomId value) { return phases_with(value) > 0; })) {
      sequence_.form = round_earlier(sequence_.form, sequence_.steps, system_.counters, algebra_);
      sequence_.steps = steps_behind(sequence_.form, sequence_.steps);
      ++sequence_.lag;
    }
    bool is_steady = true;
    for (const AtomId value : std::views::keys(sequence_.steps)) {
      const bool is_always_needed = phases_with(value) == cycle.phases.size();
      is_steady = is_steady && is_always_needed;
      values_[{value, 0}] = is_always_needed ? system_.values.at(value).initial
                                             : initial_in_phase(value, cycle, cycle_lag);
    }
    // One block could feed another in the rounds in which the loop leaves that alone.
    if (!is_steady && !has_short_modulus() && blocks_of(sequence_.steps).size() > 1)
      throw TooComplex();
    return is_steady;
  }

  TermId initial_in_phase(AtomId value, const NeedCycle& cycle, std::size_t cycle_lag) {
    const TermId phase = shortcut_.named(program_.operation(
        Primitive::Remainder, {count_less(cycle_lag), program_.numeral(cycle.phases.size())}));
    TermId initial = program_.numeral(0);
    for (std::size_t index = 0; index < cycle.phases.size(); ++index) {
      if (!cycle.phases[index].contains(value)) continue;
      const TermId is_now = program_.operation(Primitive::Equal, {phase, program_.numeral(index)});
      initial = program_.add(
          Match{is_now, initial, program_.fresh(Type()), system_.values.at(value).initial});
    }
    return shortcut_.named(initial);
  }

  /// How often 1 is a root for the sake of the counters and constants: their degree, plus 1.
  [[nodiscard]] std::size_t counter_roots() const {
    std::size_t roots = 0;
    const auto include = [&](const LinearForm& form) {
      for (const Monomial& monomial : std::views::keys(form.rest.terms())) {
        const auto degree = std::ranges::count_if(
            monomial, [&](AtomId id) { return system_.counters.contains(id); });
        roots = std::max(roots, static_cast<std::size_t>(degree) + 1);
      }
    };
    include(sequence_.form);
    for (const LinearForm& step : std::views::values(sequence_.steps)) include(step);
    return roots;
  }

  Summand constant(const Polynomial& formula) {
    if (formula == 0) return std::nullopt;
    const auto [known, is_new] = constants_.try_emplace(formula);
    if (is_new) known->second = shortcut_.written_strictly(formula);
    return known->second;
  }

  Summand form_in_round(const LinearForm& form, std::size_t round) {
    Summand sum = constant(
        algebra_.substitute(form.rest, counters_after(system_.counters, mpq_class(round))));
    for (const auto& [value, weight] : form.weights)
      sum = arithmetic_.multiply_add(constant(weight), value_after(value, round), sum);
    return sum;
  }

  Summand value_after(AtomId value, std::size_t rounds) {
    if (const auto known = values_.find({value, rounds}); known != values_.end())
      return known->second;
    const Summand result = form_in_round(sequence_.steps.at(value), rounds - 1);
    return values_[{value, rounds}] = result;
  }

  /// 0 if all of `terms` are, and 1 if not.
  Polynomial is_any_positive(const std::vector<Summand>& terms) {
    TermId largest = program_.numeral(0);
    for (const Summand& term : terms) {
      if (term) largest = program_.operation(Primitive::Maximum, {largest, *term});
    }
    return shortcut_.formula_for(
        program_.operation(Primitive::Minimum, {largest, program_.numeral(1)}));
  }

  /// Whether one value, or some value of a whole block, is ever above 0. What feeds them follows a
  /// recurrence of the order that is left, so if that is 0 for as many rounds it is for ever.
  Polynomial is_alive(const std::vector<AtomId>& values) {
    if (std::ranges::any_of(values, [&](AtomId value) { return is_surely_alive(value); })) return 1;
    std::vector<Summand> terms;
    for (std::size_t round = 0; round + values.size() <= order_; ++round) {
      for (const AtomId value : values) terms.push_back(value_after(value, round));
    }
    return is_any_positive(terms);
  }

  /// Or else it does no harm to take it to be.
  [[nodiscard]] bool is_surely_alive(AtomId value) const {
    const Polynomial& rest = sequence_.steps.at(value).rest;
    return has_short_modulus() || (rest.has_no_negative_coefficient() && rest.constant_term() > 0);
  }

  SquareMatrix matrix_of(const std::vector<AtomId>& block) {
    SquareMatrix matrix;
    for (const AtomId value : block) {
      const auto& weights = sequence_.steps.at(value).weights;
      matrix.emplace_back();
      for (const AtomId source : block) {
        const Summand weight = weights.contains(source) ? constant(weights.at(source)) : Summand();
        matrix.back().push_back(weight ? shortcut_.formula_for(*weight) : 0);
      }
    }
    return matrix;
  }

  Univariate polynomial_of(const std::vector<AtomId>& block) {
    SquareMatrix matrix = matrix_of(block);
    const auto is_numeral = [](const Polynomial& entry) { return entry.as_integer().has_value(); };
    if (!std::ranges::all_of(matrix | std::views::join, is_numeral)) {
      // Weights that turn out to be 0 may split the block.
      for (std::size_t column = 0; column < block.size(); ++column) {
        const Polynomial alive = is_alive({block[column]});
        for (Polynomials& row : matrix) row[column] = row[column] * alive;
      }
      return characteristic_of(matrix);
    }
    Univariate polynomial = characteristic_of(matrix);
    if (block.size() == 1 && matrix[0][0].constant_term() <= 1) return polynomial;
    const Polynomial alive = is_alive(block);
    for (Polynomial& coefficient : std::span(polynomial).first(block.size()))
      coefficient = coefficient * alive;
    return polynomial;
  }

  /// A formula in variables, with integer coefficients.
  Difference difference_of(const Polynomial& formula) {
    Difference sum;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      mpz_class size = coefficient.get_num();
      if (has_short_modulus()) {
        const mpz_class& modulus = program_.as<Numeral>(*modulus_)->value;
        size = ((size % modulus) + modulus) % modulus;
      }
      Summand& side = size >= 0 ? sum.plus : sum.minus;
      Summand product = program_.numeral(abs(size));
      for (const AtomId id : monomial)
        product = arithmetic_.multiply_add(product, constant(id), std::nullopt);
      side = arithmetic_.multiply_add(product, program_.numeral(1), side);
    }
    return sum;
  }

  std::vector<Difference> coefficients() {
    Univariate polynomial{1};
    for (const std::vector<AtomId>& block : blocks_of(sequence_.steps))
      polynomial = product_of(polynomial, polynomial_of(block));
    for (std::size_t roots = counter_roots(); roots > 0; --roots)
      polynomial = product_of(polynomial, {-1, 1});
    while (polynomial.size() <= order_) polynomial = product_of(polynomial, {0, 1});
    std::vector<Difference> list;
    while (list.size() < order_) list.push_back(difference_of(0 - polynomial[list.size()]));
    shortcut_.measure.paying_rounds +=
        rounds_per_product * order_ * order_ * (is_signed(list) ? cost_of_signs : 1);
    return list;
  }

  TermId term(SharedRemainders* shared) {
    std::vector<TermId> first_terms;
    while (first_terms.size() < order_)
      first_terms.push_back(arithmetic_.term_of(form_in_round(sequence_.form, first_terms.size())));
    if (shared == nullptr || modulus_) {
      return shortcut_.powering.term(count_less(sequence_.lag), coefficients(), first_terms,
                                     modulus_);
    }
    const auto values = std::views::keys(sequence_.steps);
    const auto [known, is_new] =
        shared->try_emplace({{values.begin(), values.end()}, counter_roots(), sequence_.lag});
    if (is_new) {
      known->second = shortcut_.powering.remainder(count_less(sequence_.lag), coefficients(),
                                                   shortcut_.bindings);
    }
    Difference sum;
    for (std::size_t index = 0; index < order_; ++index)
      sum = arithmetic_.multiply_add(known->second[index], {first_terms[index]}, sum);
    return arithmetic_.natural(sum);
  }

  /// Whether it is the next value of `a * s + b`, which has a shorter way.
  [[nodiscard]] bool is_iterate() const {
    return sequence_.steps.size() == 1 && counter_roots() <= 1 && sequence_.lag > 0 &&
           sequence_.form == sequence_.steps.begin()->second;
  }

  TermId iterate() {
    const auto& [value, weight] = *sequence_.form.weights.begin();
    const Summand start = value_after(value, 0);
    const Summand added = constant(sequence_.form.rest);
    const Polynomial alive = is_surely_alive(value) ? 1 : is_any_positive({start, added});
    shortcut_.measure.paying_rounds += 2 * rounds_per_product;
    return shortcut_.powering.iterate(
        count_less(sequence_.lag - 1), arithmetic_.term_of(constant(weight * alive)),
        arithmetic_.term_of(added), arithmetic_.term_of(start), modulus_);
  }

  Shortcut& shortcut_;
  Program& program_;
  Algebra& algebra_;
  const LinearSystem& system_;
  Sequence sequence_;
  std::optional<TermId> modulus_;
  TermArithmetic arithmetic_;
  std::size_t order_ = 0;
  std::size_t settling_ = 0;
  std::map<Polynomial, TermId> constants_;
  std::map<std::pair<AtomId, std::size_t>, Summand> values_;
};

}  // namespace

TermId far_term_of(Shortcut& shortcut, const LinearSystem& system, Sequence sequence,
                   SharedRemainders* shared) {
  return SequenceWriter(shortcut, system, std::move(sequence)).write(shared);
}

}  // namespace ctc::backend
