#include "backend/recurrences/conditions.hpp"

#include <algorithm>
#include <utility>

namespace ctc::backend {

Substitution counters_after(const Strides& strides, const Polynomial& rounds) {
  Substitution values;
  for (const auto& [counter, stride] : strides)
    values[counter] = counter + (rounds * mpq_class(stride));
  return values;
}

bool Conditions::is_natural(const Polynomial& difference) const {
  return difference.has_no_negative_coefficient() ||
         std::ranges::any_of(list_, [&](const Condition& known) {
           return !known.may_be_negative &&
                  (difference - known.difference + 1).has_no_negative_coefficient();
         });
}

std::optional<bool> Conditions::decide(const Polynomial& number) const {
  if (number == 0) return true;
  return is_natural(number - 1) ? std::optional(false) : std::nullopt;
}

Polynomial Conditions::settled(const Polynomial& formula) const {
  Substitution values;
  for (const AtomId id : formula.atoms()) {
    const Atom& atom = (*algebra_)[id];
    if (atom.kind != Atom::Kind::CutOff) continue;
    const Polynomial difference = settled(atom.operands[0]);
    if (is_natural(difference)) {
      values[id] = difference;
    } else if (is_natural(0 - difference)) {
      values[id] = 0;
    }
  }
  return values.empty() ? formula : algebra_->substitute(formula, std::move(values));
}

/// `d`, if the number is how far that is from 0.
std::optional<Polynomial> Conditions::as_distance(const Polynomial& number) const {
  const std::set<AtomId> atoms = number.atoms();
  const Atom* side = atoms.size() == 2 ? algebra_->as(Atom::Kind::CutOff, *atoms.begin()) : nullptr;
  if (side == nullptr || number != *atoms.begin() + algebra_->cut_off(0 - side->operands[0]))
    return std::nullopt;
  return side->operands[0];
}

/// If one side is a numeral that will not do, the choice is of the other.
bool Conditions::assume_of_choice(const Atom& choice, bool is_zero) {
  const auto will_not_do = [&](const Polynomial& side) {
    return side.as_integer() && (side == 0) != is_zero;
  };
  const bool takes_zero = will_not_do(choice.operands[2]);
  if (!takes_zero && !will_not_do(choice.operands[1])) return false;
  assume(choice.operands[0], takes_zero);
  assume(choice.operands[takes_zero ? 1 : 2], is_zero);
  return true;
}

void Conditions::assume(const Polynomial& tested, bool is_zero) {
  const Polynomial number = settled(tested);
  if (const auto known = decide(number)) {
    if (*known != is_zero) throw TooComplex();
    return;
  }
  const Atom* choice = algebra_->as(Atom::Kind::Choice, number);
  if (choice != nullptr && assume_of_choice(*choice, is_zero)) return;
  if (const auto difference = is_zero ? std::nullopt : as_distance(number))
    return add({*difference, true});
  const Atom* cut_off = algebra_->as(Atom::Kind::CutOff, number);
  const Polynomial& difference = cut_off != nullptr ? cut_off->operands[0] : number;
  add({is_zero ? 1 - difference : difference});
}

void Conditions::add(Condition condition) {
  list_.push_back(std::move(condition));
  // `n != 1` says that n is above 1, once `n != 0` is known.
  for (bool progress = true; std::exchange(progress, false);) {
    for (Condition& known : list_) {
      if (!known.may_be_negative) continue;
      if (is_natural(0 - known.difference)) known.difference = 0 - known.difference;
      known.may_be_negative = !is_natural(known.difference);
      progress = progress || !known.may_be_negative;
    }
  }
}

bool Conditions::are_inequalities() const {
  return std::ranges::none_of(list_, &Condition::may_be_negative);
}

std::vector<Guard> Conditions::guards(const Strides& strides) const {
  std::vector<Guard> guards;
  for (const auto& [difference, may_be_negative] : list_) {
    const auto fall =
        (difference - algebra_->substitute(difference, counters_after(strides, 1))).as_integer();
    // A longer stride could step over 0.
    if (!fall || (may_be_negative && abs(*fall) > 1)) throw TooComplex();
    if (!may_be_negative) {
      guards.push_back({difference, *fall});
    } else if (*fall == 0) {
      guards.push_back({algebra_->cut_off(difference) + algebra_->cut_off(0 - difference), 0});
    } else {
      guards.push_back({difference * mpq_class(*fall), 1});
    }
  }
  return guards;
}

}  // namespace ctc::backend
