#include "backend/closed_forms/recurrences.hpp"

#include <algorithm>
#include <utility>

namespace ctc::backend {
namespace {

using Result = std::optional<Polynomial>;

constexpr int longest_counted_cycle = 64;

class Solver {
 public:
  Solver(const Recurrence& recurrence, Algebra& algebra)
      : algebra_(algebra),
        previous_(recurrence.previous),
        index_(recurrence.index),
        initial_(recurrence.initial),
        next_(recurrence.next) {}

  Result solve() {
    algebra_.pass_guards_on(next_, {{previous_, initial_}});
    if (const auto form = affine(next_))
      return varies(form->factor) ? std::nullopt : linear(form->factor, form->term);
    for (const auto method :
         {&Solver::counting_down, &Solver::modular, &Solver::alternating, &Solver::wrapping}) {
      if (Result result = (this->*method)()) return result;
    }
    return std::nullopt;
  }

 private:
  using Kind = Atom::Kind;

  /// `factor * previous + term`.
  struct Affine {
    Polynomial factor;
    Polynomial term;
  };

  bool varies(const Polynomial& formula) { return algebra_.mentions(formula, index_); }
  bool recurs(const Polynomial& formula) { return algebra_.mentions(formula, previous_); }
  Polynomial at(const Polynomial& formula, const Polynomial& index) {
    return algebra_.substitute(formula, index_, index);
  }
  Polynomial after(const Polynomial& value) { return algebra_.substitute(next_, previous_, value); }
  Polynomial difference(const Polynomial& formula) {
    return at(formula, index_ + Polynomial(1)) - formula;
  }

  std::optional<Affine> affine(AtomId id) {
    if (id == previous_) return Affine{1, 0};
    const Atom& atom = algebra_[id];
    if (atom.kind != Kind::Choice || recurs(atom.operands[0])) return std::nullopt;
    const auto first = affine(atom.operands[1]);
    const auto second = affine(atom.operands[2]);
    if (!first || !second || first->factor != second->factor) return std::nullopt;
    return Affine{first->factor, algebra_.choice(atom.operands[0], first->term, second->term)};
  }

  std::optional<Affine> affine(const Polynomial& formula) {
    Affine sum;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      Polynomial others = coefficient;
      std::optional<Affine> recurring;
      for (const AtomId id : monomial) {
        if (!recurs(id)) {
          others = others * id;
          continue;
        }
        if (recurring) return std::nullopt;
        recurring = affine(id);
        if (!recurring) return std::nullopt;
      }
      const Affine part = recurring.value_or(Affine{0, 1});
      sum = {sum.factor + (others * part.factor), sum.term + (others * part.term)};
    }
    return sum;
  }

  // a * s + q

  /// A term of the recurrence as polynomials in the index, each times a power or times a test.
  struct Parts {
    std::map<mpz_class, Polynomial> by_base;  ///< Times base^i; the base 1 for plain terms.
    std::vector<std::pair<Polynomial, AtomId>> periodic;
  };

  std::optional<Parts> parts_of(const Polynomial& term) {
    Parts parts;
    for (const auto& [monomial, coefficient] : term.terms()) {
      Polynomial plain = coefficient;
      mpz_class base = 1;
      std::optional<AtomId> test;
      for (const AtomId id : monomial) {
        if (id == index_ || !varies(id)) {
          plain = plain * id;
        } else if (!split_power(algebra_[id], base, plain) && std::exchange(test, id)) {
          return std::nullopt;
        }
      }
      if (!test) {
        parts.by_base[base] = parts.by_base[base] + plain;
      } else if (base == 1 && !varies(plain)) {
        parts.periodic.emplace_back(plain, *test);
      } else {
        return std::nullopt;
      }
    }
    return parts;
  }

  /// c^(k * i + rest) is (c^k)^i times c^rest.
  bool split_power(const Atom& atom, mpz_class& base, Polynomial& factor) {
    if (atom.kind != Kind::Power) return false;
    const auto number = atom.operands[0].as_integer();
    const auto stride = difference(atom.operands[1]).as_integer();
    if (!number || *number < 2 || !stride || *stride < 1 || *stride > 8) return false;
    for (mpz_class count = *stride; count > 0; --count) base *= *number;
    factor = factor * algebra_.power(atom.operands[0], at(atom.operands[1], 0));
    return true;
  }

  /// The sum of a polynomial over the indices below i, by Newton's forward differences.
  Polynomial polynomial_sum(Polynomial term) {
    Polynomial sum;
    Polynomial binomial = 1;
    for (int order = 0; term != 0; ++order) {
      binomial = binomial * (index_ - Polynomial(order)) * mpq_class(1, order + 1);
      sum = sum + (at(term, 0) * binomial);
      term = difference(term);
    }
    return sum;
  }

  /// The sum below i of a test of `(i + c) % m` against 0.
  Result periodic_sum(AtomId id) {
    const Atom& atom = algebra_[id];
    const bool is_parity = atom.kind == Kind::Remainder && atom.operands[1] == 2;
    if (!is_parity && atom.kind != Kind::Choice) return std::nullopt;
    const Polynomials test = is_parity ? Polynomials{id, 0, 1} : atom.operands;
    const Atom* remainder = algebra_.as(Kind::Remainder, test[0]);
    if (remainder == nullptr || varies(test[1]) || varies(test[2]) ||
        varies(remainder->operands[1]) || difference(remainder->operands[0]) != 1) {
      return std::nullopt;
    }
    for (const Polynomial& side : {test[1], test[2]}) algebra_.guard(test[0], side);
    const auto multiples_below = [&](const Polynomial& bound) {
      return algebra_.choice(bound, 0, algebra_.quotient(bound - 1, remainder->operands[1]) + 1);
    };
    const Polynomial hits =
        multiples_below(remainder->operands[0]) - multiples_below(at(remainder->operands[0], 0));
    return (test[1] * hits) + (test[2] * (index_ - hits));
  }

  /// For a constant factor. Each part has a solution of its own shape, and a^i makes up the start.
  Result with_constant_factor(const mpz_class& factor, const Parts& parts) {
    Polynomial particular;
    for (const auto& [base, term] : parts.by_base) {
      Polynomial multiplier;
      if (base == factor) {
        multiplier = polynomial_sum(term) * mpq_class(1, base);
      } else {
        const mpq_class inverse = mpq_class(1) / (base - factor);
        for (Polynomial rest = term * inverse; rest != 0;
             rest = difference(rest) * mpq_class(-base * inverse))
          multiplier = multiplier + rest;
      }
      particular = particular + (multiplier * algebra_.power(mpq_class(base), index_));
    }
    for (const auto& [weight, test] : parts.periodic) {
      const Result sum = factor == 1 ? periodic_sum(test) : std::nullopt;
      if (!sum) return std::nullopt;
      particular = particular + (weight * *sum);
    }
    return particular +
           ((initial_ - at(particular, 0)) * algebra_.power(mpq_class(factor), index_));
  }

  Polynomial with_no_factor(const Polynomial& term) {
    return algebra_.choice(index_, initial_, at(term, index_ - Polynomial(1)));
  }

  Result linear(const Polynomial& factor, const Polynomial& term) {
    if (factor == 0) return with_no_factor(term);
    const auto parts = parts_of(term);
    if (!parts || !factor.has_no_negative_coefficient()) return std::nullopt;
    if (const auto constant = factor.as_integer()) return with_constant_factor(*constant, *parts);
    if (term == 0) return geometric(factor);
    if (!parts->periodic.empty() || parts->by_base.size() > 1 || !parts->by_base.contains(1))
      return std::nullopt;

    // The first rounds may do without what the index multiplies, but the formula shows that only
    // once the factor is known.
    for (const AtomId leaf : algebra_.outer_leaves_of(term - at(term, 0))) {
      if (leaf != index_) algebra_.guard(factor, leaf);
    }

    // The same over a common denominator, which is a power of a - 1.
    Polynomial particular;
    Polynomial denominator = 1;
    for (Polynomial rest = term; rest != 0; rest = difference(rest)) {
      particular = (particular * (factor - 1)) - rest;
      denominator = denominator * (factor - 1);
    }
    const Polynomial growth = algebra_.power(factor, index_);
    const Polynomial general = algebra_.quotient(
        particular + (((initial_ * denominator) - at(particular, 0)) * growth), denominator);
    Polynomial value =
        algebra_.choice(factor, with_no_factor(term),
                        algebra_.choice(factor - 1, initial_ + polynomial_sum(term), general));
    if (guards(previous_, factor)) {
      // The factor is needed from the round after the first value that is not 0.
      const Polynomial first = at(term, 0);
      if (guards(factor, previous_) || !first.has_no_negative_coefficient() ||
          first.constant_term() == 0)
        return std::nullopt;
      value = algebra_.choice(index_ - Polynomial(1), (factor * initial_) + first, value);
    }
    return algebra_.choice(index_, initial_, value);
  }

  /// Whether the program may have tested the one to spare the other.
  bool guards(const Polynomial& tested, const Polynomial& spared) {
    return std::ranges::any_of(algebra_.leaves_of(spared), [&](AtomId leaf) {
      return std::ranges::any_of(algebra_.guards_of(leaf),
                                 [&](AtomId guard) { return algebra_.mentions(tested, guard); });
    });
  }

  /// A power is computed after what it multiplies, so a factor that guards that is tested apart.
  Result geometric(const Polynomial& factor) {
    Polynomial value = initial_ * algebra_.power(factor, index_);
    if (initial_.as_integer() || !guards(factor, previous_)) return value;
    if (guards(previous_, factor)) return std::nullopt;
    return algebra_.choice(index_, initial_, algebra_.choice(factor, 0, value));
  }

  // The rest

  /// `initial` plus what `formula` adds to the previous value in each round.
  Result total_of(const Polynomial& formula) {
    const auto form = affine(formula);
    return form && form->factor == 1 ? linear(1, form->term) : std::nullopt;
  }

  Result counting_down() {
    const Atom* atom = algebra_.as(Kind::CutOff, next_);
    if (atom == nullptr || !(previous_ - atom->operands[0]).has_no_negative_coefficient())
      return std::nullopt;
    const Result total = total_of(atom->operands[0]);
    return total ? Result(algebra_.cut_off(*total)) : std::nullopt;
  }

  Result modular() {
    const Atom* atom = algebra_.as(Kind::Remainder, next_);
    if (atom == nullptr || varies(atom->operands[1]) || recurs(atom->operands[1]))
      return std::nullopt;
    const Result total = total_of(atom->operands[0]);
    return total ? Result(algebra_.choice(index_, initial_,
                                          algebra_.remainder(*total, atom->operands[1])))
                 : std::nullopt;
  }

  Result alternating() {
    const Polynomial of_zero = after(0);
    if (!of_zero.as_integer()) return std::nullopt;
    const Polynomial of_others = after(previous_ + Polynomial(1));
    if (!of_others.as_integer()) return std::nullopt;
    const auto step = [&](const Polynomial& value) {
      return algebra_.choice(value, of_zero, of_others);
    };
    const Polynomial first = step(initial_);
    Polynomial later =
        algebra_.choice(algebra_.remainder(index_, 2), step(first), step(step(first)));
    if (step(first) == initial_) return later;
    return algebra_.choice(index_, initial_, algebra_.choice(index_ - Polynomial(1), first, later));
  }

  /// Counts from 0, and goes back to 0 on reaching a constant or a variable.
  Result wrapping() {
    if (initial_ != 0 || varies(next_)) return std::nullopt;
    for (int count = 0; count < longest_counted_cycle; ++count) {
      if (after(count) == 0) return algebra_.remainder(index_, count + 1);
      if (after(count) != count + 1) break;
    }
    const Polynomial successor = previous_ + Polynomial(1);
    for (const AtomId limit : algebra_.leaves_of(next_)) {
      const auto when = [&](const Polynomial& value) {
        return algebra_.substitute(next_, limit, value);
      };
      if (!recurs(limit) && when(successor) == 0 && when(0) == successor &&
          when(successor + 1 + limit) == successor) {
        return algebra_.remainder(index_, limit);
      }
    }
    return std::nullopt;
  }

  Algebra& algebra_;
  AtomId previous_;
  AtomId index_;
  Polynomial initial_;
  Polynomial next_;
};

}  // namespace

std::optional<Polynomial> solve(const Recurrence& recurrence, Algebra& algebra) {
  std::optional<Polynomial> solution = Solver(recurrence, algebra).solve();
  // Whichever method found it, a formula that still speaks of the previous value solves nothing.
  return solution && !algebra.mentions(*solution, recurrence.previous) ? solution : std::nullopt;
}

}  // namespace ctc::backend
