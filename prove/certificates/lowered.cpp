#include "prove/certificates/lowered.hpp"

#include <set>
#include <utility>

#include "core/traversal.hpp"
#include "prove/tables/recoded_terms.hpp"

namespace ctc::prove {
namespace {

using core::DefinitionId;
using core::VariableId;
using translate::Code;
using translate::Value;

Expr transparent_constant(Certifier& certifier, Expr value) {
  const Expr constant = certifier.theory.document.function(value, value.type());
  certifier.make_transparent(constant, value);
  return constant;
}

/// Constants for the definitions of a T program: an ancestor's where that is the same, else new.
Store<DefinitionId, Expr> constants_for(Certifier& certifier, const core::Program& program,
                                        const std::map<DefinitionId, Expr>& by_ancestor) {
  Theory& theory = certifier.theory;
  Store<DefinitionId, Expr> constants(program.definitions.size());
  const Importer importer{certifier.theory.syntax, program,
                          [&](DefinitionId id) { return constants[id]; }};
  for (const DefinitionId id : reachable_definitions(program)) {
    const Expr value = importer.value(id);
    const auto& ancestor = program.definitions[id].ancestor;
    const Expr older =
        ancestor && by_ancestor.contains(*ancestor) ? by_ancestor.at(*ancestor) : Expr();
    const bool is_same =
        older && theory.reducer.convertible(theory.unfoldings.at(older).value, value);
    constants[id] = is_same ? older : transparent_constant(certifier, value);
  }
  return constants;
}

/// The program that was specialised, and how it comes from the export.
struct Source {
  const core::Program& program;
  Store<DefinitionId, Expr> constants;

  /// If it has tables: the entry before them, and the entry with them but not yet simplified.
  std::optional<Related> recoding{};
};

Source source_in(Certifier& certifier, const translate::Stages& stages) {
  std::map<DefinitionId, Expr> exported;
  for (const DefinitionId id : reachable_definitions(certifier.t_program))
    exported[certifier.t_program.definitions[id].ancestor.value()] = certifier.t_constants[id];
  Store<DefinitionId, Expr> constants = constants_for(certifier, stages.terms, exported);
  if (!stages.tabulated) return {stages.terms, std::move(constants)};

  TableRelation relation(certifier.theory, stages.tables,
                         [&](Expr value) { return transparent_constant(certifier, value); });
  RecodedTerms recoded(relation);
  std::map<DefinitionId, Expr> with_tables;
  for (const DefinitionId id : reachable_definitions(stages.terms))
    with_tables[id] = recoded.of(constants[id]).target;
  with_tables.insert(relation.operations_used().begin(), relation.operations_used().end());
  return {*stages.tabulated, constants_for(certifier, *stages.tabulated, with_tables),
          recoded.of(constants[stages.terms.entry])};
}

/// Proves `agreement`, of the exported entry with that of `source`.
Expr proof_of_agreement(Certifier& certifier, const Law& agreement, const Source& source) {
  Theory& theory = certifier.theory;
  if (!source.recoding) return certifier.equator.establish(Scope(theory), agreement);
  Scope scope(theory);
  scope.enter(agreement);
  const auto equated = [&](Expr left, Expr right) {
    return Fact{equal(left, right), certifier.equator.equate(scope, left, right)};
  };
  // The entry's type has no high data, so to be related is to be equal.
  const auto& [before, after, proof] = *source.recoding;
  const Fact recoded = theory.within([&](Expr entry) { return entry(agreement.variables); },
                                     {equal(before, after), proof});
  const Fact simplified = theory.chained(recoded, equated(recoded.right(), agreement.right()));
  return scope.close(theory.chained(equated(agreement.left(), recoded.left()), simplified).proof);
}

/// The terms of T that oracles stand for.
class Meanings {
 public:
  Meanings(Certifier& certifier, const Source& source, const translate::Specialised& specialised)
      : certifier_(certifier),
        syntax_(certifier.theory.syntax),
        source_(source.program),
        specialised_(specialised),
        constants_(source.constants),
        importer_{syntax_, source_, [this](DefinitionId id) { return constants_[id]; }},
        free_(source_) {}

  [[nodiscard]] Expr entry() const { return constants_[source_.entry]; }

  /// Of a definition of the specialised program. It is the T definition itself if it can be.
  Expr of(DefinitionId id) {
    const Value& application = specialised_.applications.at(id);
    Exprs parameters;
    for (const VariableId capture : application.captures)
      parameters.push_back(syntax_.variable(specialised_.program.type_of(capture)));
    const Expr own = constant_for(application.shape, parameters);
    const Code code = specialised_.shapes.code_of(specialised_.shapes.unpack(application).front());
    if (code.kind != Code::Kind::Definition) return own;
    const Expr source = constants_[DefinitionId{code.subject}];
    return source != entry() && certifier_.theory.reducer.convertible(source, own) &&
                   taken_.insert(source).second
               ? source
               : own;
  }

 private:
  /// A function of the captures, which have the types of these.
  Expr constant_for(translate::ShapeId shape, const Exprs& captures) {
    if (const auto known = by_shape_.find(shape); known != by_shape_.end()) return known->second;
    Value formal{shape, {}};
    Exprs parameters;
    for (const Expr capture : captures) {
      formal.captures.push_back(static_cast<VariableId>(parameters.size()));
      parameters.push_back(another(capture));
    }
    Exprs parts;
    for (const Value& part : specialised_.shapes.unpack(formal)) {
      Exprs given;
      for (const VariableId position : part.captures)
        given.push_back(parameters[index_of(position)]);
      parts.push_back(part.is_dynamic() ? given.front() : constant_for(part.shape, given)(given));
    }
    const Expr value = lambda(parameters, code_with(specialised_.shapes.code_of(formal), parts));
    if (value->kind == Kind::Name &&
        specialised_.shapes.code_of(formal).kind == Code::Kind::Definition)
      return by_shape_[shape] = value;
    const Expr constant = transparent_constant(certifier_, value);
    certifier_.theory.reducer.add_alias(constant, value);
    return by_shape_[shape] = constant;
  }

  Expr code_with(const Code& code, const Exprs& parts) {
    if (code.kind == Code::Kind::Definition) return constants_[DefinitionId{code.subject}];
    if (code.kind == Code::Kind::Partial || code.kind == Code::Kind::Application)
      return parts.front()(Exprs(parts.begin() + 1, parts.end()));
    const core::TermId term{code.subject};
    const core::VariableSet captured = translate::captured_by(source_, term, free_);
    const Environment values =
        environment_of(captured, {parts.end() - std::ssize(captured), parts.end()});
    if (code.kind == Code::Kind::Function) return importer_.term(term, values);
    if (code.kind == Code::Kind::Choice) return importer_.with_subject(term, parts.front(), values);
    const Expr subject = syntax_.variable(code.type.domain());
    return lambda({subject}, importer_.with_subject(term, subject, values));
  }

  Certifier& certifier_;
  Syntax& syntax_;
  const core::Program& source_;
  const translate::Specialised& specialised_;
  Store<DefinitionId, Expr> constants_;
  Importer importer_;
  core::FreeVariables free_;
  std::map<translate::ShapeId, Expr> by_shape_;
  std::set<Expr> taken_;
};

}  // namespace

void prove_lowered(Certifier& certifier, const core::Program& lowered,
                   const translate::Stages& stages) {
  Theory& theory = certifier.theory;
  Model& model = certifier.model;
  const core::Program& exported = certifier.t_program;
  const Importer importer{theory.syntax, exported,
                          [&](DefinitionId id) { return certifier.t_constants[id]; }};
  for (const DefinitionId id : reachable_definitions(exported))
    certifier.make_transparent(certifier.t_constants[id], importer.value(id));

  const Source source = source_in(certifier, stages);
  Meanings meanings(certifier, source, stages.specialised);
  for (const DefinitionId id : model.equations.stated)
    model.functions[id] = id == lowered.entry
                              ? meanings.entry()
                              : meanings.of(lowered.definitions[id].ancestor.value());
  for (const DefinitionId id : model.equations.stated) {
    Law law = model.equation(id);
    Scope scope(theory);
    scope.enter(law);
    law.proof = model.require(
        scope.close(certifier.equator.equate_body(scope, law.left(), law.right(), true)), id,
        "the T term satisfies its equation");
    certifier.proved[id] = theory.recorded(law);
  }

  if (const Expr entry = certifier.t_constants[exported.entry]; entry != meanings.entry()) {
    Law agreement = model.agreement(lowered.entry, entry);
    agreement.proof = model.require(proof_of_agreement(certifier, agreement, source), lowered.entry,
                                    "the term that was lowered is the one that is exported");
    Scope links(theory);
    links.add_link(theory.recorded(agreement));
    model.functions[lowered.entry] = entry;
    for (auto& [id, law] : certifier.proved) {
      if (id == lowered.entry || model.equations.mentioned_by(id).contains(lowered.entry))
        law = certifier.carried_over(id, law, links);
    }
  }
  theory.unfoldings.clear();
  for (const Equations::Group& group : model.equations.groups) {
    certifier.recursions.emplace_back(certifier.equator, model, group);
    for (const DefinitionId id : group.members)
      certifier.adopt(id, certifier.proved.at(id), group.is_recursive);
  }
}

}  // namespace ctc::prove
