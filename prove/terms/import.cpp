#include "prove/terms/import.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "base/visit.hpp"

namespace ctc::prove {
namespace {

using core::TermId;
using core::VariableId;

class TermImport {
 public:
  TermImport(const Importer& importer, const Environment& values)
      : syntax_(importer.syntax),
        program_(importer.program),
        importer_(importer),
        values_(values) {}

  /// `subject` replaces that of a match or a recursor, unless it is nothing.
  Expr term(TermId id, Expr subject = {}) {
    const core::Type type = program_.type_of(id);
    const auto analysed = [&](TermId written) { return subject ? subject : term(written); };
    return by_cases(
        program_.terms[id].form, [&](const core::Local& form) { return local(form.variable); },
        [&](const core::Global& form) { return importer_.constants(form.definition); },
        [&](const core::Numeral& form) { return syntax_.numeral(form.value); },
        [&](const core::Operation& form) {
          return syntax_.primitive(form.primitive)(terms(form.operands));
        },
        [&](const core::Apply& form) { return term(form.function)(terms(form.arguments)); },
        [&](const core::Lambda& form) { return under({form.parameter}, form.body); },
        [&](const core::Let& form) {
          const Expr value = syntax_.tagged(tag_of(form.variable), term(form.value));
          return under({form.variable}, form.body)(value);
        },
        [&](const core::Match& form) {
          const Expr number = syntax_.tagged(tag_of(form.predecessor), analysed(form.scrutinee));
          return syntax_.match(
              number, {term(form.if_zero), under({form.predecessor}, form.if_successor)}, type);
        },
        [&](const core::Rec& form) {
          return recursion(analysed(form.counter),
                           {{{}, {}, form.base}, {{form.predecessor}, {form.previous}, form.step}},
                           type);
        },
        [&](const core::Construct& form) {
          return syntax_.constructor(type, form.constructor)(terms(form.fields));
        },
        [&](const core::Case& form) {
          return recursion(analysed(form.scrutinee), form.arms, type);
        },
        [&](const core::Fold& form) {
          return recursion(analysed(form.scrutinee), form.arms, type);
        },
        [&](const core::Size& form) { return syntax_.size_of(term(form.operand)); });
  }

  Expr under(const std::vector<VariableId>& variables, TermId body) {
    for (const VariableId variable : variables) depths_[variable] = depth_++;
    Expr result = term(body);
    for (const VariableId variable : std::views::reverse(variables)) {
      depths_.erase(variable);
      --depth_;
      result = syntax_.add({.kind = Kind::Lambda,
                            .type = core::Type::arrow(program_.type_of(variable), result.type()),
                            .parts = {result},
                            .hint = program_.variables[variable].name});
    }
    return result;
  }

 private:
  [[nodiscard]] core::Tag tag_of(VariableId variable) const {
    return program_.variables[variable].tag;
  }

  Expr local(VariableId variable) {
    const auto bound = depths_.find(variable);
    if (bound == depths_.end()) return values_.at(variable);
    return syntax_.add({.kind = Kind::Bound,
                        .index = depth_ - 1 - bound->second,
                        .type = program_.type_of(variable)});
  }

  Exprs terms(const std::vector<TermId>& ids) {
    Exprs list;
    for (const TermId id : ids) list.push_back(term(id));
    return list;
  }

  /// With no previous value it is a match.
  Expr recursion(Expr subject, const std::vector<core::Arm>& arms, core::Type result) {
    Exprs handlers;
    std::optional<core::Tag> tag;
    for (const auto& [fields, previous, body] : arms) {
      std::vector<VariableId> variables = fields;
      variables.insert(variables.end(), previous.begin(), previous.end());
      handlers.push_back(under(variables, body));
      if (!previous.empty()) tag = tag_of(previous.front());
    }
    if (!tag) return syntax_.match(subject, handlers, result);
    return syntax_.tagged(*tag, syntax_.recursor(subject.type(), result))(handlers, subject);
  }

  Syntax& syntax_;
  const core::Program& program_;
  const Importer& importer_;
  const Environment& values_;
  std::map<VariableId, std::uint32_t> depths_;
  std::uint32_t depth_ = 0;
};

}  // namespace

Environment environment_of(std::span<const VariableId> variables, const Exprs& values) {
  Environment environment;
  for (std::size_t index = 0; index < variables.size(); ++index)
    environment[variables[index]] = values.at(index);
  return environment;
}

Expr Importer::term(TermId id, const Environment& values) const {
  return TermImport(*this, values).term(id);
}

Expr Importer::with_subject(TermId id, Expr subject, const Environment& values) const {
  return TermImport(*this, values).term(id, subject);
}

Expr Importer::at(TermId id, core::DefinitionId owner, const Exprs& arguments) const {
  return term(id, environment_of(program.definitions[owner].parameters, arguments));
}

Expr Importer::body(core::DefinitionId id, const Exprs& arguments) const {
  const core::Definition& definition = program.definitions[id];
  return at(definition.body, id, arguments)(
      Exprs(arguments.begin() + std::ssize(definition.parameters), arguments.end()));
}

Expr Importer::value(core::DefinitionId id) const {
  const Environment none;
  return TermImport(*this, none)
      .under(program.definitions[id].parameters, program.definitions[id].body);
}

}  // namespace ctc::prove
