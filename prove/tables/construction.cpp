#include "prove/tables/construction.hpp"

namespace ctc::prove {
namespace {

using core::Type;

/// That related data has the size of its table's skeleton.
Expr proof_of_one_size(TableRelation& relation, const Related& data) {
  Syntax& syntax = relation.syntax;
  Document& document = relation.theory.document;
  const Type type = data.source.type();
  const Expr skeleton = relation.skeleton_of(type, data.target);
  const Exprs any = Exprs{syntax.variable(type), syntax.variable(skeleton.type())} +
                    all_in(relation.any_views(type));
  const Expr lemma = document.by_tactics(
      for_all(any, implies({relation.predicate(type).type(any)},
                           equal(syntax.size_of(any[0]), syntax.size_of(any[1])))),
      {document.library("by_premiss", Chapter::Tables)});
  return lemma(data.source, skeleton, all_in(relation.views_of(type, data.target)), data.proof);
}

/// That a value has the size of its skeleton, given that its fields have those of theirs.
Expr proof_by_sums(Theory& theory, Expr value, Expr skeleton, std::vector<Fact> facts,
                   const Exprs& variables) {
  const Fact left = facts.emplace_back(theory.size_of_construction(value));
  const Fact right = facts.emplace_back(theory.size_of_construction(skeleton));
  Exprs claims;
  Exprs proofs;
  for (const Fact& fact : facts) {
    claims.push_back(fact.claim);
    proofs.push_back(fact.proof);
  }
  return theory.document.by_tactics(
      for_all(variables, implies(claims, equal(left.left(), right.left()))),
      {theory.document.library("linear")})(variables, proofs);
}

/// The rule's premiss for high data in a slot of a new table, which has these views.
Expr proof_for_slot(TableRelation& relation, const Views& views, const Slot& slot,
                    const Related& field) {
  Document& document = relation.theory.document;
  const Type type = field.source.type();
  const Views own = relation.views_of(type, field.target);
  const Expr address = relation.syntax.variable(Type());
  std::vector<Fact> equations;
  for (const auto& [held, view] : relation.views_in(views, slot, type)) {
    const Expr everywhere = for_all({address}, equal(view(address), own.at(held)(address)));
    const Expr lemma = document.by_tactics(for_all(everywhere->free, everywhere),
                                           {document.library("by_reading", Chapter::Tables)});
    equations.push_back(
        {equal(view, own.at(held)), document.library("same_views", Chapter::Tables)(
                                        relation.syntax.type_name(view.type().codomain()), view,
                                        own.at(held), lemma(everywhere->free))});
  }
  return relation.at_equal_views(field.source, relation.skeleton_of(type, field.target), equations,
                                 field.proof);
}

}  // namespace

Related related_constructor(TableRelation& relation, Type data, std::size_t index) {
  Syntax& syntax = relation.syntax;
  Exprs binders;
  std::vector<Related> fields;
  Exprs sources;
  Exprs targets;
  for (const Type type : data.constructors()[index].fields) {
    fields.push_back(relation.any(type, binders));
    sources.push_back(fields.back().source);
    targets.push_back(fields.back().target);
  }
  const Expr constructor = relation.constructor(data, index);
  const Views views = relation.views_of(data, constructor(targets));
  Exprs bones = sources;
  Exprs skeletons;
  Exprs premisses;
  std::vector<Fact> sizes;
  for (const Slot& slot : relation.slots_of(data, index)) {
    const Related& field = fields[slot.position];
    Expr& bone = bones[slot.position];
    if (field.source.type().is_function()) {
      // Coq computes that the view gives this very function.
      bone = syntax.numeral(0);
      premisses.push_back(field.proof);
      continue;
    }
    bone = skeletons.emplace_back(relation.skeleton_of(field.source.type(), field.target));
    premisses.push_back(proof_for_slot(relation, views, slot, field));
    sizes.push_back({equal(syntax.size_of(field.source), syntax.size_of(bone)),
                     proof_of_one_size(relation, field)});
  }
  const Expr value = syntax.constructor(data, index)(sources);
  const Expr skeleton = syntax.constructor(relation.operations(data).skeleton, index)(bones);
  premisses.push_back(
      proof_by_sums(relation.theory, value, skeleton, sizes, equal(value, skeleton)->free));
  const Expr rule = relation.predicate(data).constructors[index];
  return relation.recorded({lambda(sources, value), constructor,
                            function(binders, rule(sources, skeletons, all_in(views), premisses))});
}

Related related_size(TableRelation& relation, Type data) {
  Syntax& syntax = relation.syntax;
  Exprs binders;
  const Related value = relation.any(data, binders);
  return relation.recorded(
      {syntax.size_of(value.source).head(),
       lambda({value.target}, syntax.size_of(relation.skeleton_of(data, value.target))),
       function(binders, proof_of_one_size(relation, value))});
}

}  // namespace ctc::prove
