// What the certificates of both translations are made in, and what they come to.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "prove/certificates/recursion.hpp"

namespace ctc::prove {

class Certifier {
 public:
  /// `terms` is the T side, as it is exported.
  Certifier(Document& document, const core::Program& terms, const Equations& equations);

  /// Lets the theory unfold a function by its equation, which has a proof.
  void adopt(core::DefinitionId id, const Law& equation, bool is_recursive);

  /// Lets it unfold a constant as Coq does.
  void make_transparent(Expr constant, Expr value);

  /// The equation of the model's function, from that of another function and the `links` to such.
  Law carried_over(core::DefinitionId id, const Law& other, const Scope& links);

  Theory theory;
  Equator equator;
  Model model;

  const core::Program& t_program;
  Store<core::DefinitionId, Expr> t_constants;

  /// One for each group of the equations.
  std::deque<Recursion> recursions;

  /// As they were written.
  std::map<core::DefinitionId, Law> proved;

 private:
  void require_comparable(Expr term, double times, core::DefinitionId owner);
};

}  // namespace ctc::prove
