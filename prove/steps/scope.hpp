// What is known at one place in a proof. It is a value, so a branch works on a copy.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <vector>

#include "prove/steps/theory.hpp"

namespace ctc::prove {

class Scope;

/// The round of a raised loop that a proof is in.
struct Round {
  Expr fuel{};
  std::map<std::uint32_t, Expr> fixed{};  ///< By the position in its head.
  std::shared_ptr<const Scope> start{};
};

class Scope {
 public:
  using Laws = std::multimap<Expr, std::shared_ptr<const Law>>;

  explicit Scope(Theory& theory) : theory_(&theory) {}

  /// A copy that has bound nothing yet.
  [[nodiscard]] Scope nested() const;

  /// Binds a variable that is new.
  Expr bind(Expr variable);
  Exprs bind(Exprs variables);

  /// Binds a proof of the claim.
  Fact suppose(Expr claim);

  /// The same, and knows it.
  Fact assume(Expr claim);

  /// Binds the law's variables and assumes its premisses.
  void enter(const Law& law);

  /// Binds a constructor's fields, and assumes that they make `subject`. `namer` is an arm of a
  /// match, or nothing.
  Fact assume_case(Expr subject, std::size_t constructor, Expr namer = {});

  /// It is a relation between numbers, or says how data is constructed.
  void know(const Fact& fact);

  /// Only says how a term is constructed.
  void know_construction(const Fact& equation);

  /// The equation that says how `term` is constructed, or null.
  [[nodiscard]] const Fact* construction_known(Expr term) const;

  /// An equation by which a term on the left of a goal becomes one on its right.
  void add_link(const Law& law);
  void add_bound(const Law& law);

  /// The proof under all that this scope has bound.
  [[nodiscard]] Expr close(Expr proof) const { return function(binders_, proof); }

  /// The same for a proposition.
  [[nodiscard]] Expr quantify(Expr claim) const;

  /// Forgets the hypotheses that it has bound and that `proof` does not use.
  void drop_unused(Expr proof);

  /// Whether the proof has no variable that is not in scope here.
  [[nodiscard]] bool allows(Expr proof) const;

  std::vector<Fact> facts;
  Laws links;   ///< By the head on their left.
  Laws bounds;  ///< By the head of their subjects.
  std::map<core::Tag, Round> rounds;

  /// How often each recursive function has been unfolded on the left, on the way here.
  std::map<Expr, unsigned> unfolded;

  /// How many have been on the right, since the left last got smaller.
  unsigned unfolded_in_a_row = 0;

 private:
  Theory* theory_;
  Exprs binders_;
  std::set<Expr> open_;
  std::map<Expr, Fact> constructions_;
};

/// The head of a link's left side, which is an application or a component of one.
[[nodiscard]] inline Expr linked_head(Expr term) { return subjects_in(term).back().head(); }

}  // namespace ctc::prove
