// First-order terms as polynomials, in which two ways of writing one function tend to be equal.
//
// What is not a sum or a product is an atom, made by a constructor that simplifies where it can. A
// predecessor is written `x - 1`, so a polynomial may have negative coefficients; its value is a
// natural number in the branch where it stands. Data is always one atom, which is only handed on.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "backend/closed_forms/polynomial.hpp"
#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/type.hpp"

namespace ctc::backend {

using Polynomials = std::vector<Polynomial>;
using Substitution = std::map<AtomId, Polynomial>;

struct Atom {
  enum class Kind : std::uint8_t {
    Variable,
    Choice,  ///< The second operand if the first is 0, else the third.
    CutOff,  ///< The operand, or 0 if that is negative.
    Quotient,
    Remainder,
    Power,
    Call,
    Construct,
  };

  Kind kind = Kind::Variable;
  std::uint32_t subject = 0;  ///< The index of the variable, definition or constructor.
  Polynomials operands{};

  friend bool operator<(const Atom& left, const Atom& right) {
    if (left.kind != right.kind || left.subject != right.subject)
      return std::tie(left.kind, left.subject) < std::tie(right.kind, right.subject);
    return std::lexicographical_compare(left.operands.begin(), left.operands.end(),
                                        right.operands.begin(), right.operands.end());
  }
};

class Algebra {
 public:
  /// Gives the value of a call, if it is known.
  using Resolver = std::function<std::optional<Polynomial>(core::DefinitionId, const Polynomials&)>;

  explicit Algebra(Resolver resolver) : resolver_(std::move(resolver)) {}

  /// Runs `work` with a fresh allowance of steps. Nothing if it finds that too little.
  std::optional<Polynomial> within_allowance(
      const std::function<std::optional<Polynomial>()>& work);

  /// Nothing if `work` throws `TooComplex`. Its steps come from the allowance in hand.
  static std::optional<Polynomial> unless_too_complex(
      const std::function<std::optional<Polynomial>()>& work);

  [[nodiscard]] std::size_t steps_taken() const { return steps_taken_; }

  AtomId variable(core::VariableId id) { return intern({Atom::Kind::Variable, index_of(id)}); }

  /// A variable that is no program's.
  AtomId unknown() { return intern({Atom::Kind::Variable, --last_unknown_}); }

  Polynomial choice(const Polynomial& number, Polynomial if_zero, const Polynomial& otherwise);
  Polynomial cut_off(const Polynomial& difference);
  Polynomial quotient(const Polynomial& dividend, const Polynomial& divisor);
  Polynomial remainder(const Polynomial& dividend, const Polynomial& divisor);
  Polynomial power(const Polynomial& base, const Polynomial& exponent);
  Polynomial call(core::DefinitionId callee, const Polynomials& arguments);
  Polynomial construct(core::Type type, std::uint32_t constructor, const Polynomials& fields);
  Polynomial minimum(const Polynomial& left, const Polynomial& right) {
    return left - cut_off(left - right);
  }

  Polynomial substitute(const Polynomial& polynomial, Substitution values);
  Polynomial substitute(const Polynomial& polynomial, AtomId atom, const Polynomial& value) {
    return substitute(polynomial, {{atom, value}});
  }

  [[nodiscard]] const Atom& operator[](AtomId id) const { return entries_[id].atom; }

  using Constructor = std::pair<core::Type, std::uint32_t>;
  [[nodiscard]] const Constructor& constructor_of(const Atom& atom) const {
    return constructors_[atom.subject];
  }

  /// The atom that the polynomial is, if it is one of this kind.
  [[nodiscard]] const Atom* as(Atom::Kind kind, const Polynomial& polynomial) const;

  struct Shifted {
    AtomId variable;
    mpz_class by;
  };

  /// The polynomial as `variable + by`, if it is that.
  [[nodiscard]] std::optional<Shifted> as_shifted(const Polynomial& polynomial) const;

  /// The variables and calls in it, at any depth.
  [[nodiscard]] std::set<AtomId> leaves_of(const Polynomial& polynomial) const;

  /// The same, less those that stand only in the arguments of calls.
  [[nodiscard]] std::set<AtomId> outer_leaves_of(const Polynomial& polynomial) const;

  [[nodiscard]] bool mentions(const Polynomial& polynomial, AtomId leaf) const {
    return leaves_of(polynomial).contains(leaf);
  }

  /// `if n then x * n else 0` is `x * n`, but needs `x` only if `n` is not 0. So when a test is
  /// simplified away, the leaf that was tested is said to guard those that it may spare.
  [[nodiscard]] const std::set<AtomId>& guards_of(AtomId leaf) const {
    return entries_[leaf].guards;
  }

  void guard(const Polynomial& tested, const Polynomial& spared);

  /// Hands on what is known of guards in `formula` to the values that will stand for its leaves.
  void pass_guards_on(const Polynomial& formula, const Substitution& values);

 private:
  struct Entry {
    Atom atom;
    std::set<AtomId> leaves;
    std::set<AtomId> outer_leaves{};
    std::set<AtomId> guards{};

    /// No operand within it can be negative, so it means the same outside its branch.
    bool is_safe = true;
  };

  AtomId intern(const Atom& atom);
  [[nodiscard]] bool has_safe_atoms(const Polynomial& polynomial) const;
  [[nodiscard]] std::set<AtomId> gathered(const Polynomial& polynomial,
                                          std::set<AtomId> Entry::* part) const;
  void spend(std::size_t steps);
  bool covers_zero_case(const Polynomial& otherwise, AtomId tested, const Polynomial& if_zero);
  Polynomial replace(const Polynomial& polynomial, const std::set<AtomId>& replaced,
                     Substitution& known);
  Polynomial replace(AtomId id, const std::set<AtomId>& replaced, Substitution& known);

  Resolver resolver_;
  Store<AtomId, Entry> entries_;
  std::map<Atom, AtomId> interned_;
  std::vector<Constructor> constructors_;
  std::map<Constructor, std::uint32_t> constructor_indices_;
  std::uint32_t last_unknown_ = 0;
  std::size_t allowance_ = 0;
  std::size_t steps_taken_ = 0;
};

}  // namespace ctc::backend
