// The logical relation between a program's values and those that it has with tables.
//
// At a type with no high data it is equality, and functions take related arguments to related
// results. At high data it is an inductive predicate of the value, the table's skeleton, and the
// table's views: one for each type of function in it, which gives those by address. Views forget
// how a table packs arguments and results, so a field's are a part of its holder's. The definition
// is well founded because no type reaches itself under an arrow.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "prove/steps/theory.hpp"
#include "translate/encode/tables.hpp"

namespace ctc::prove {

/// A term, the same with tables, and the proof that they are related.
struct Related {
  Expr source;
  Expr target;
  Expr proof;
};

/// By the type of the functions that each gives.
using Views = std::map<core::Type, Expr>;

[[nodiscard]] Exprs all_in(const Views& views);

/// A field that is too high for the skeleton.
struct Slot {
  std::size_t position;  ///< Among all the fields.
  std::size_t index;     ///< Among the slots.
  std::size_t width;     ///< How many slots there are.
};

/// The rule of the predicate for one constructor, at new variables.
struct TableRule {
  Exprs variables;  ///< The fields, the skeletons of those that are high data, and the views.
  Exprs fields;
  Exprs bones;  ///< The fields of the skeleton.
  Views views;
  Exprs premisses;  ///< One for each slot, and then that value and skeleton have one size.
  Expr conclusion;
};

class TableRelation {
 public:
  /// `constant_for` names a closed term, and lets the theory unfold the name.
  TableRelation(Theory& known, const translate::Tables& tables,
                std::function<Expr(Expr)> constant_for);

  // Types

  [[nodiscard]] bool is_high(core::Type type) const { return type.level() > tables_.level; }
  core::Type type_for(core::Type type);
  bool changes(core::Type type) { return type_for(type) != type; }
  [[nodiscard]] std::vector<Slot> slots_of(core::Type data, std::size_t constructor) const;
  [[nodiscard]] const translate::TableOperations& operations(core::Type data) const {
    return tables_.operations.at(data);
  }

  // Tables

  Expr constructor(core::Type data, std::size_t index);
  Expr reader(core::Type data, core::Type field);
  Expr skeleton_of(core::Type data, Expr table);
  Views views_of(core::Type data, Expr table);
  Views any_views(core::Type data);

  /// Those of the data in a slot, from those of its holder.
  Views views_in(const Views& holder, const Slot& slot, core::Type data);

  /// What the view of a part gives for `held`, as a reading of its holder's table. The lemma takes
  /// the arguments of the part's reader, and an address.
  Expr part_lemma(core::Type data, core::Type part, core::Type held);

  /// The constants for the definitions that have been asked for.
  [[nodiscard]] const std::map<core::DefinitionId, Expr>& operations_used() const {
    return constants_;
  }

  // The predicate at high data

  const Document::Inductive& predicate(core::Type data);
  TableRule rule(core::Type data, std::size_t constructor);

  /// The predicate at the left sides of `equations`, from a proof at their right sides.
  Expr at_equal_views(Expr value, Expr skeleton, const std::vector<Fact>& equations, Expr proof);

  // The relation

  Expr claim(Expr source, Expr target);

  /// Of a term whose type does not change.
  Related unchanged(Expr term) { return {term, term, theory.reflexivity(term)}; }

  /// Any related pair. What a proof about it must bind is added to `binders`.
  Related any(core::Type type, Exprs& binders);

  Related applied(Related function, const std::vector<Related>& arguments);

  /// The same with a lemma for its proof, which must be closed.
  Related recorded(Related pair);

  Theory& theory;
  Syntax& syntax;
  std::function<Expr(Expr)> named;

 private:
  Expr constant(core::DefinitionId id);
  Expr relation_at(core::Type type);
  Expr proof_of_application(const Related& function, const Related& argument);

  const translate::Tables& tables_;
  std::map<core::Type, core::Type> types_;
  std::map<core::DefinitionId, Expr> constants_;
  std::map<core::Type, Document::Inductive> predicates_;
  std::map<core::Type, Expr> relations_;
  std::map<std::pair<Expr, core::Type>, Expr> part_lemmas_;
};

}  // namespace ctc::prove
