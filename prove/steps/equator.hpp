// Proves two terms equal by walking down both, where one is a translation of the other.
//
// Like forms are compared part by part, and matches on equal subjects are split together. A call on
// the left becomes one on the right by a link, which is an induction hypothesis or an invariant.
// Where the forms differ, a pass has inlined a definition or decided a match, and so does this.
// Extensionality is used only where a function is an argument.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "prove/steps/arithmetic.hpp"

namespace ctc::prove {

class Equator {
 public:
  Equator(Theory& known, Effort effort) : theory(known), arithmetic(known, effort) {}

  /// A proof that `left` is `right`, or nothing.
  Expr equate(const Scope& scope, Expr left, Expr right);

  /// The same, once a call on either side has been replaced by its body.
  Expr equate_body(const Scope& scope, Expr left, Expr right, bool of_left);

  /// Proves a law that is an equation.
  Expr establish(const Scope& scope, const Law& law);

  /// Gives the links of a term whose head has a tag. It is also given the right side, or nothing.
  std::function<std::vector<Law>(const Scope&, Expr, Expr)> links_of_tagged;

  /// What a left side is in the terms of the right, as far as the links and `given` tell.
  Expr counterpart(const Scope& scope, Expr left, const Substitution& given = {});

  Theory& theory;
  Arithmetic arithmetic;

 private:
  /// Both sides have no redex at the head, and are no functions.
  struct Goal {
    const Scope& scope;
    Expr left;
    Expr right;

    [[nodiscard]] Expr side(bool is_left) const { return is_left ? left : right; }
  };

  Expr at_ground(const Goal& goal);
  Expr by_likeness(const Goal& goal);
  Expr by_arguments(const Scope& scope, Expr left, Expr right);
  Expr by_recursion(const Goal& goal);
  Expr by_link(const Goal& goal, const Law& law, Effort effort);
  Expr by_common_subject(const Goal& goal);
  std::optional<Expr> by_conversion(const Goal& goal);
  std::optional<Expr> by_decision(const Goal& goal);
  std::optional<Expr> by_unfolding(const Goal& goal);
  std::optional<Expr> by_unrolling(const Goal& goal);
  Expr by_last_resort(const Goal& goal);
  Expr by_cases(const Goal& goal, const Context& left, const Context& right, const Fact& subjects,
                bool is_one_sided);
  Expr after_step(const Goal& goal, bool on_left, std::size_t depth, const Fact& step);
  std::optional<Expr> after_unfolding(const Goal& goal, bool on_left);
  std::vector<Law> links_for(const Scope& scope, Expr left, Expr right);

  std::map<std::pair<Expr, Expr>, Expr> proved_;
  std::map<Expr, Fact> counterparts_;  ///< Of loops, whose links need the right side.
};

}  // namespace ctc::prove
