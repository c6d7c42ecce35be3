#include "prove/tables/relation.hpp"

#include <utility>

#include "prove/terms/import.hpp"
#include "translate/encode/type_groups.hpp"

namespace ctc::prove {

using core::Primitive;
using core::Type;

Exprs all_in(const Views& views) {
  Exprs list;
  for (const auto& [type, view] : views) list.push_back(view);
  return list;
}

TableRelation::TableRelation(Theory& known, const translate::Tables& tables,
                             std::function<Expr(Expr)> constant_for)
    : theory(known), syntax(known.syntax), named(std::move(constant_for)), tables_(tables) {}

// Types

Type TableRelation::type_for(Type type) {
  if (type.is_pure() || !is_high(type)) return type;
  if (type.is_data()) return operations(type).table;
  if (const auto known = types_.find(type); known != types_.end()) return known->second;
  return types_[type] = Type::arrow(type_for(type.domain()), type_for(type.codomain()));
}

std::vector<Slot> TableRelation::slots_of(Type data, std::size_t constructor) const {
  const std::vector<Type>& fields = data.constructors()[constructor].fields;
  std::vector<Slot> slots;
  for (std::size_t position = 0; position < fields.size(); ++position) {
    if (is_high(fields[position])) slots.push_back({position, slots.size(), 0});
  }
  for (Slot& slot : slots) slot.width = slots.size();
  return slots;
}

// Tables

Expr TableRelation::constant(core::DefinitionId id) {
  if (const auto known = constants_.find(id); known != constants_.end()) return known->second;
  const Importer importer{syntax, tables_.program,
                          [this](core::DefinitionId other) { return constant(other); }};
  const Expr value = importer.value(id);
  const Expr name = named(value);
  // Simplifying inlines these, which then needs no proof.
  theory.reducer.add_alias(name, value);
  return constants_[id] = name;
}

Expr TableRelation::constructor(Type data, std::size_t index) {
  return constant(operations(data).constructors[index]);
}

Expr TableRelation::reader(Type data, Type field) {
  return constant(operations(data).readers.at(field));
}

Expr TableRelation::skeleton_of(Type data, Expr table) {
  return constant(operations(data).skeleton_reader)(table);
}

Views TableRelation::views_of(Type data, Expr table) {
  const Expr address = syntax.variable(Type());
  const Expr next = syntax.primitive(Primitive::Successor)(address);
  Views views;
  for (const Type type : operations(data).functions)
    views[type] = lambda({address}, reader(data, type)(table, next));
  return views;
}

Views TableRelation::any_views(Type data) {
  Views views;
  for (const Type type : operations(data).functions)
    views[type] = syntax.variable(Type::arrow(Type(), type_for(type)));
  return views;
}

Views TableRelation::views_in(const Views& holder, const Slot& slot, Type data) {
  const Expr address = syntax.variable(Type());
  const Expr scaled = syntax.primitive(Primitive::Multiply)(
      syntax.numeral(slot.width), syntax.primitive(Primitive::Successor)(address));
  const Expr place = syntax.primitive(Primitive::Add)(syntax.numeral(slot.index), scaled);
  Views views;
  for (const Type type : operations(data).functions)
    views[type] = lambda({address}, holder.at(type)(place));
  return views;
}

Expr TableRelation::part_lemma(Type data, Type part, Type held) {
  Expr& known = part_lemmas_[{reader(data, part), held}];
  if (known) return known;
  const Expr table = syntax.variable(type_for(data));
  const Expr skeleton = syntax.variable(operations(part).skeleton);
  const Expr offset = syntax.variable(Type());
  const Expr scale = syntax.variable(Type());
  const Expr address = syntax.variable(Type());
  const Expr next = syntax.primitive(Primitive::Successor)(address);
  const Expr place =
      syntax.primitive(Primitive::Add)(offset, syntax.primitive(Primitive::Multiply)(scale, next));
  const Expr in_part = reader(part, held)(reader(data, part)(table, skeleton, offset, scale), next);
  known = theory.document.by_tactics(for_all({table, skeleton, offset, scale, address},
                                             equal(in_part, reader(data, held)(table, place))),
                                     {theory.document.library("by_reading", Chapter::Tables)});
  return known;
}

// The predicate at high data

const Document::Inductive& TableRelation::predicate(Type data) {
  if (const auto known = predicates_.find(data); known != predicates_.end()) return known->second;
  const std::vector<Type> members = translate::groups_under(data, tables_.level + 1).back().members;
  for (const Type member : members)
    predicates_[member] = theory.document.predicate(member.constructors().size());
  std::vector<Document::Rules> group;
  for (const Type member : members) {
    Exprs sorts{syntax.type_name(member), syntax.type_name(operations(member).skeleton)};
    for (const Expr view : all_in(any_views(member))) sorts.push_back(view->sort);
    Exprs statements;
    while (statements.size() < member.constructors().size()) {
      const TableRule one = rule(member, statements.size());
      statements.push_back(for_all(one.variables, implies(one.premisses, one.conclusion)));
    }
    group.push_back({predicates_[member], implies(sorts, syntax.name("Prop")), statements});
  }
  theory.document.define(group);
  return predicates_[data];
}

TableRule TableRelation::rule(Type data, std::size_t constructor) {
  const Exprs fields = syntax.variables(data.constructors()[constructor].fields);
  TableRule made{fields, fields, fields, any_views(data), {}, {}};
  for (const Slot& slot : slots_of(data, constructor)) {
    const Expr field = fields[slot.position];
    Expr& bone = made.bones[slot.position];
    if (field.type().is_function()) {
      bone = syntax.numeral(0);
      made.premisses.push_back(
          claim(field, made.views.at(field.type())(syntax.numeral(slot.index))));
    } else {
      bone = made.variables.emplace_back(syntax.variable(operations(field.type()).skeleton));
      made.premisses.push_back(
          predicate(field.type())
              .type(field, bone, all_in(views_in(made.views, slot, field.type()))));
    }
  }
  const Expr value = syntax.constructor(data, constructor)(fields);
  const Expr skeleton = syntax.constructor(operations(data).skeleton, constructor)(made.bones);
  made.variables = made.variables + all_in(made.views);
  made.premisses.push_back(equal(syntax.size_of(value), syntax.size_of(skeleton)));
  made.conclusion = predicate(data).type(value, skeleton, all_in(made.views));
  return made;
}

Expr TableRelation::at_equal_views(Expr value, Expr skeleton, const std::vector<Fact>& equations,
                                   Expr proof) {
  Exprs views;
  for (const Fact& equation : equations) views.push_back(equation.right());
  for (std::size_t index = 0; index < views.size(); ++index) {
    const auto goal = [&](Expr view) {
      views[index] = view;
      return predicate(value.type()).type(value, skeleton, views);
    };
    proof = theory.rewritten(goal, equations[index], proof);
    views[index] = equations[index].left();
  }
  return proof;
}

// The relation

Expr TableRelation::relation_at(Type type) {
  if (const auto known = relations_.find(type); known != relations_.end()) return known->second;
  const Expr source = syntax.variable(type);
  const Expr target = syntax.variable(type_for(type));
  Expr body;
  if (type.is_data()) {
    const Expr holds = predicate(type).type;
    const Expr skeleton = skeleton_of(type, target);
    body = holds(source, skeleton, all_in(views_of(type, target)));
  } else {
    Exprs binders;
    const Related argument = any(type.domain(), binders);
    body = for_all(binders, claim(source(argument.source), target(argument.target)));
  }
  return relations_[type] = theory.document.definition(function({source, target}, body));
}

Expr TableRelation::claim(Expr source, Expr target) {
  return changes(source.type()) ? relation_at(source.type())(source, target)
                                : equal(source, target);
}

Related TableRelation::any(Type type, Exprs& binders) {
  const Expr source = binders.emplace_back(syntax.variable(type));
  if (!changes(type)) return unchanged(source);
  const Expr target = binders.emplace_back(syntax.variable(type_for(type)));
  return {source, target, binders.emplace_back(syntax.variable(claim(source, target)))};
}

Expr TableRelation::proof_of_application(const Related& function, const Related& argument) {
  const Type type = function.source.type();
  if (changes(type.domain()))
    return function.proof(argument.source, argument.target, argument.proof);
  if (changes(type)) {
    return theory.rewritten(
        [&](Expr value) { return claim(function.source(value), function.target(argument.target)); },
        {equal(argument.source, argument.target), argument.proof}, function.proof(argument.target));
  }
  if (function.source == function.target && argument.source == argument.target)
    return theory.reflexivity(function.source(argument.source));
  return theory.document.library("congruent", Chapter::Tables)(
      syntax.type_name(type.domain()), syntax.type_name(type.codomain()), function.source,
      function.target, argument.source, argument.target, function.proof, argument.proof);
}

Related TableRelation::applied(Related function, const std::vector<Related>& arguments) {
  for (const Related& argument : arguments) {
    function = {function.source(argument.source), function.target(argument.target),
                proof_of_application(function, argument)};
  }
  return function;
}

Related TableRelation::recorded(Related pair) {
  pair.proof = theory.document.lemma(claim(pair.source, pair.target), pair.proof);
  return pair;
}

}  // namespace ctc::prove
