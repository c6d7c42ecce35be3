// Induction along the calls of a group, and the solution of its equations that this gives.
//
// A call is a member with all its arguments. One is below another if some edge of the call graph
// relates their norms and sizes. A proof is given its hypothesis once for each edge, with those
// relations as premisses, so to use it is to show by arithmetic that a call follows that edge.
#pragma once

#include <functional>
#include <vector>

#include "prove/certificates/model.hpp"

namespace ctc::prove {

class Recursion {
 public:
  /// The model has all that the group's norms and preconditions mention.
  Recursion(Equator& equator, const Model& model, const Equations::Group& group);

  struct Hypothesis {
    core::DefinitionId callee;
    Law law;
  };

  /// What is to be shown of a member at its arguments.
  using Claim = std::function<Expr(core::DefinitionId, const Exprs&)>;

  /// Proves it, in a scope that has the arguments and their preconditions.
  using Step =
      std::function<Expr(Scope, core::DefinitionId, const Exprs&, const std::vector<Hypothesis>&)>;

  /// The claim of each member, wherever its preconditions hold. None has a proof if some step has
  /// none.
  std::vector<Law> induct(const Scope& scope, const Claim& claim, const Step& step);

  /// New functions for the members, and their equations, which have proofs.
  std::vector<Law> solve();

  const Members& members;

 private:
  Expr library(std::string_view name);

  /// A function of a call, into `motive`, from a function of each member's arguments.
  Expr by_member(Expr motive, const Claim& value);
  Expr constant_motive(std::string_view sort);
  std::vector<Hypothesis> hypotheses_at(std::uint32_t node, const Exprs& arguments,
                                        const Claim& claim, Expr all);
  [[nodiscard]] Exprs quantities(core::DefinitionId id, const Exprs& arguments) const;

  /// A proof for all calls that `claim_at` those below gives `goal_at` each one that is fit.
  Expr steps(const Scope& scope, const Context& claim_at, const Context& goal_at,
             const Claim& claim, const Step& step);
  Expr locality(Expr values, Expr good, Expr body);

  /// `inner`, given a model whose members are `function` at their calls.
  Expr through(Expr function, const Model& outer, const std::function<Expr(const Model&)>& inner);

  Equator& equator_;
  Theory& theory_;
  Syntax& syntax_;
  const Model& model_;
  bool is_recursive_;
  kernel::CallGraph graph_;
  Document::Inductive calls_;
  Exprs ordering_;  ///< The type of calls, their nodes, their quantities and the edges.
  Expr below_;
  Expr is_well_founded_;
  Expr fit_;
};

}  // namespace ctc::prove
