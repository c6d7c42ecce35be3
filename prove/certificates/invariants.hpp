// Proves that the functions and recursors of a raised program agree with the members that they
// stand for, at the arguments that their roles allow.
//
// A recursor on fuel agrees wherever the weight is below the fuel, and one on a parameter agrees at
// that value of it. A ghost must also be above its norm. Each is proved when it is first met.
#pragma once

#include <map>
#include <vector>

#include "prove/certificates/model.hpp"
#include "translate/raise/roles.hpp"

namespace ctc::prove {

class Invariants {
 public:
  Invariants(Equator& equator, const Model& model, const translate::Roles& roles)
      : equator_(equator), theory_(equator.theory), model_(model), roles_(roles) {}

  /// As `Equator::links_of_tagged`.
  std::vector<Law> links_of(const Scope& scope, Expr left, Expr right);

 private:
  using Rounds = std::map<core::Tag, Round>;

  /// A member at the most general arguments that a role allows.
  struct Confined {
    Exprs values;  ///< Its ghosts, and then its arguments.
    Exprs variables{};
    Exprs premisses{};
    Expr call{};
  };

  /// The member at these arguments, or what it only hands them on to.
  [[nodiscard]] Expr call_of(const translate::Role& role, const Exprs& arguments) const;
  [[nodiscard]] Expr function_of(const translate::Role& role) const;
  [[nodiscard]] Confined confined(const translate::Role& role, const Rounds& rounds,
                                  core::Tag entered) const;
  [[nodiscard]] Exprs key_of(Expr tagged, const translate::Role& role, const Rounds& rounds) const;
  [[nodiscard]] Scope scope_of(Expr tagged, const translate::Role& role, const Scope& scope) const;
  Expr proof_of(const Scope& scope, const Law& law);
  std::vector<Law> for_function(const Scope& scope, Expr tagged, const translate::Role& role);

  std::optional<Round> fixed_for(const Scope& scope, Expr loop, Expr right);
  [[nodiscard]] std::vector<Law> invariant(core::Tag tag, Rounds rounds, Expr subject,
                                           Expr value) const;
  std::vector<Law> for_loop(const Scope& scope, Expr loop, const Round& round);

  Equator& equator_;
  Theory& theory_;
  const Model& model_;
  const translate::Roles& roles_;
  std::map<Exprs, std::vector<Law>> proved_;
};

}  // namespace ctc::prove
