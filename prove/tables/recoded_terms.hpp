// The fundamental lemma: every term is related to the same term with tables.
//
// A term is variables and closed operations, put together by λ and application, and the relation is
// kept by both of those. So the walk that replaces each operation builds the proof, with no search.
#pragma once

#include <map>

#include "prove/tables/elimination.hpp"

namespace ctc::prove {

class RecodedTerms {
 public:
  explicit RecodedTerms(TableRelation& relation) : relation_(relation) {}

  /// The term is closed, and the theory has a value for each of its constants.
  Related of(Expr term);

 private:
  Related by_form(Expr term);
  Related of_constant(Expr name);
  Related of_abstraction(Expr term);
  Related of_match(Expr term);
  Related of_operation(Expr head);
  Related of_application(Expr term);
  Related eliminator(const Elimination& form);
  std::vector<Related> of_each(const Exprs& terms);

  TableRelation& relation_;
  std::map<Expr, Related> known_;
  std::map<Expr, Related> operations_;
  std::map<Elimination, Related> eliminators_;
};

}  // namespace ctc::prove
