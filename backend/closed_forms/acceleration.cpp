#include "backend/closed_forms/acceleration.hpp"

#include <ranges>
#include <span>
#include <utility>

#include "backend/closed_forms/recurrences.hpp"

namespace ctc::backend {
namespace {

constexpr int most_rounds_joined = 3;

class Accelerator {
 public:
  Accelerator(const RecursiveFormula& formula, Algebra& algebra)
      : formula_(formula),
        algebra_(algebra),
        result_(algebra.unknown()),
        index_(algebra.unknown()) {}

  std::optional<Polynomial> run() {
    const std::optional<Round> one = first_round();
    if (!one) return std::nullopt;
    std::optional<Round> joined = one;
    // What the definition is where its guard fails.
    Polynomial exit = guarded(std::span(tests_).first(tests_.size() - 1), tests_.back().if_zero);
    for (int count = 1; joined; ++count) {
      if (const auto fast = all_rounds(*joined, exit))
        return count == 1 ? guarded(tests_, *fast) : if_large(*joined, *fast, exit);
      if (count == most_rounds_joined || !may_come_round(*one)) break;
      exit = guarded(tests_, algebra_.substitute(one->wrapping, result_,
                                                 algebra_.substitute(exit, one->arguments)));
      joined = then(*one, *joined);
    }
    return std::nullopt;
  }

 private:
  using Kind = Atom::Kind;

  struct Test {
    Polynomial number;
    Polynomial if_zero;
  };

  /// If each parameter is `least` or more, the value is `wrapping` around the call at `arguments`.
  struct Round {
    std::map<AtomId, mpz_class> least;
    Substitution arguments;
    Polynomial wrapping;
  };

  std::vector<AtomId> own_calls_in(const Polynomial& formula) {
    std::vector<AtomId> calls;
    for (const AtomId leaf : algebra_.leaves_of(formula)) {
      if (formula_.is_own_call(algebra_[leaf])) calls.push_back(leaf);
    }
    return calls;
  }

  /// A choice between two recursive calls as one call at a choice of arguments.
  Polynomial with_one_call(const Polynomial& formula) {
    const Atom* choice = algebra_.as(Kind::Choice, formula);
    if (choice == nullptr) return formula;
    const Atom* first = algebra_.as(Kind::Call, with_one_call(choice->operands[1]));
    const Atom* second = algebra_.as(Kind::Call, with_one_call(choice->operands[2]));
    if (first == nullptr || second == nullptr || !formula_.is_own_call(*first) ||
        !formula_.is_own_call(*second))
      return formula;
    Polynomials arguments;
    for (std::size_t index = 0; index < first->operands.size(); ++index) {
      arguments.push_back(
          algebra_.choice(choice->operands[0], first->operands[index], second->operands[index]));
    }
    return algebra_.call(core::DefinitionId{first->subject}, arguments);
  }

  std::optional<Round> first_round() {
    Round round;
    Polynomial rest = formula_.body;
    while (const Atom* choice = algebra_.as(Kind::Choice, rest)) {
      const auto tested = algebra_.as_shifted(choice->operands[0]);
      if (!tested || own_calls_in(choice->operands[2]).empty()) break;
      round.least[tested->variable] =
          std::max<mpz_class>(round.least[tested->variable], 1 - tested->by);
      tests_.push_back({choice->operands[0], choice->operands[1]});
      rest = choice->operands[2];
    }
    rest = with_one_call(rest);
    const std::vector<AtomId> calls = own_calls_in(rest);
    if (tests_.empty() || calls.size() != 1) return std::nullopt;
    for (std::size_t index = 0; index < formula_.parameters.size(); ++index) {
      if (const auto parameter = formula_.parameters[index].as_atom())
        round.arguments[*parameter] = algebra_[calls.front()].operands[index];
    }
    round.wrapping = algebra_.substitute(rest, calls.front(), result_);
    return round;
  }

  /// Whether arguments trade places or alternate, or the result is tested, so that several rounds
  /// may be simpler than one.
  bool may_come_round(const Round& round) {
    const auto has_test = [&](const Polynomial& next) {
      return std::ranges::any_of(next.atoms(), [&](AtomId atom) {
        return algebra_[atom].kind == Kind::Choice || algebra_[atom].kind == Kind::CutOff;
      });
    };
    const auto is_reshaped = [&](AtomId leaf) {
      const auto argument = round.arguments.find(leaf);
      return argument != round.arguments.end() && !(argument->second - leaf).as_integer();
    };
    return has_test(round.wrapping) || std::ranges::any_of(round.arguments, [&](const auto& entry) {
             const auto& [parameter, argument] = entry;
             if (!is_reshaped(parameter) || algebra_.as(Kind::Remainder, argument) != nullptr)
               return false;
             std::set<AtomId> others = algebra_.leaves_of(argument);
             others.erase(parameter);
             return has_test(argument) || std::ranges::any_of(others, is_reshaped);
           });
  }

  std::optional<Round> then(const Round& first, const Round& second) {
    Round both{first.least,
               {},
               algebra_.substitute(first.wrapping, result_,
                                   algebra_.substitute(second.wrapping, first.arguments))};
    for (const auto& [parameter, least] : second.least) {
      const auto source = algebra_.as_shifted(first.arguments.at(parameter));
      if (!source) return std::nullopt;
      both.least[source->variable] =
          std::max<mpz_class>(both.least[source->variable], least - source->by);
    }
    for (const auto& [parameter, argument] : second.arguments)
      both.arguments[parameter] = algebra_.substitute(argument, first.arguments);
    return both;
  }

  Polynomial guarded(std::span<const Test> tests, Polynomial inside) {
    for (const Test& test : std::views::reverse(tests))
      inside = algebra_.choice(test.number, test.if_zero, inside);
    return inside;
  }

  /// The counters of the first round are tested first, as they were.
  Polynomial if_large(const Round& round, Polynomial inside, const Polynomial& exit) {
    for (const auto& [parameter, least] : round.least) {
      inside = algebra_.choice(algebra_.cut_off(parameter - Polynomial(mpq_class(least - 1))), exit,
                               inside);
    }
    return guarded(tests_, inside);
  }

  /// The number of rounds, less one.
  std::optional<Polynomial> last_round(const Round& round) {
    std::optional<Polynomial> last;
    for (const auto& [parameter, least] : round.least) {
      const Polynomial fall = parameter - round.arguments.at(parameter);
      if ((0 - fall).has_no_negative_coefficient()) continue;
      if (!fall.as_integer()) return std::nullopt;
      const Polynomial own = algebra_.quotient(parameter - Polynomial(mpq_class(least)), fall);
      last = last ? algebra_.minimum(*last, own) : own;
    }
    return last;
  }

  /// Each parameter in the round `index_`. An argument may depend on those solved before it.
  std::optional<Substitution> sequences_of(const Round& round) {
    Substitution solved;
    for (bool progress = true; progress;) {
      progress = false;
      for (const auto& [parameter, argument] : round.arguments) {
        const auto is_waiting = [&, own = parameter](AtomId leaf) {
          return leaf != own && round.arguments.contains(leaf) && !solved.contains(leaf);
        };
        if (solved.contains(parameter) ||
            std::ranges::any_of(algebra_.leaves_of(argument), is_waiting))
          continue;
        Substitution now = solved;
        now[parameter] = result_;
        const auto sequence =
            solve({result_, index_, parameter, algebra_.substitute(argument, now)}, algebra_);
        if (!sequence) return std::nullopt;
        solved[parameter] = *sequence;
        progress = true;
      }
    }
    return solved.size() == round.arguments.size() ? std::optional(std::move(solved))
                                                   : std::nullopt;
  }

  std::optional<Polynomial> all_rounds(const Round& round, const Polynomial& exit) {
    const auto last = last_round(round);
    const auto sequences = last ? sequences_of(round) : std::nullopt;
    if (!sequences) return std::nullopt;
    const Polynomial count = *last + 1;
    Substitution at_end;
    Substitution backwards;
    for (const auto& [parameter, sequence] : *sequences) {
      at_end[parameter] = algebra_.substitute(sequence, index_, count);
      backwards[parameter] = algebra_.substitute(sequence, index_, *last - index_);
    }
    const Polynomial innermost = algebra_.substitute(exit, at_end);
    auto value = solve({result_, index_, innermost, algebra_.substitute(round.wrapping, backwards)},
                       algebra_);
    // A sum can be taken in either order.
    if (!value && !algebra_.mentions(round.wrapping - result_, result_)) {
      value = solve({result_, index_, innermost, algebra_.substitute(round.wrapping, *sequences)},
                    algebra_);
    }
    if (!value) return std::nullopt;
    // With the parameters counted from their least values, what the guard settles is simplified.
    Substitution up;
    Substitution down;
    for (const auto& [parameter, least] : round.least) {
      up[parameter] = parameter + Polynomial(mpq_class(least));
      down[parameter] = parameter - Polynomial(mpq_class(least));
    }
    return algebra_.substitute(algebra_.substitute(algebra_.substitute(*value, index_, count), up),
                               down);
  }

  const RecursiveFormula& formula_;
  Algebra& algebra_;
  AtomId result_;
  AtomId index_;
  std::vector<Test> tests_;
};

}  // namespace

std::optional<Polynomial> accelerate(const RecursiveFormula& formula, Algebra& algebra) {
  return Accelerator(formula, algebra).run();
}

}  // namespace ctc::backend
