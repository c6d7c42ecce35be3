#include "frontend/typing/suggestions.hpp"

#include <algorithm>
#include <map>

#include "core/substitution.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {
namespace {

class SuggestionExtractor {
 public:
  SuggestionExtractor(core::Program& program, core::DefinitionId id,
                      const std::set<core::VariableId>& marked)
      : program_(program), id_(id), marked_(marked), free_(program) {}

  core::TermId stripped(core::TermId term) {
    if (const auto* let = program_.as<core::Let>(term)) {
      if (marked_.contains(let->variable)) {
        if (const auto norm = over_parameters(let->value))
          program_.suggested_norms[id_].push_back(*norm);
        return stripped(let->body);
      }
      meanings_[let->variable] = let->value;
    } else if (const auto* form = program_.as<core::Case>(term);
               form != nullptr && form->arms.size() == 1) {
      for (std::size_t field = 0; field < form->arms.front().fields.size(); ++field)
        meanings_[form->arms.front().fields[field]] = program_.component(form->scrutinee, field);
    }
    return map_children(program_, term, [&](core::TermId child) { return stripped(child); });
  }

 private:
  /// Between the parameters and a norm there are only the patterns of binders.
  std::optional<core::TermId> over_parameters(core::TermId term) {
    std::vector<core::TermId> values;
    for (const core::VariableId variable : free_.of(term)) {
      std::optional<core::TermId> value;
      if (meanings_.contains(variable)) value = over_parameters(meanings_.at(variable));
      if (std::ranges::count(program_.definitions[id_].parameters, variable) > 0)
        value = program_.local(variable);
      if (!value) return std::nullopt;
      values.push_back(*value);
    }
    return substituted(program_, term, free_.of(term), values);
  }

  core::Program& program_;
  core::DefinitionId id_;
  const std::set<core::VariableId>& marked_;
  core::FreeVariables free_;
  std::map<core::VariableId, core::TermId> meanings_;
};

}  // namespace

void extract_suggestions(core::Program& program, core::DefinitionId id,
                         const std::set<core::VariableId>& marked) {
  core::Definition& definition = program.definitions[id];
  const auto is_marked = [&](core::TermId term) {
    const auto* let = program.as<core::Let>(term);
    return let != nullptr && marked.contains(let->variable);
  };
  if (!definition.derivation &&
      std::ranges::any_of(subterms_of(program, definition.body), is_marked))
    definition.body = SuggestionExtractor(program, id, marked).stripped(definition.body);
}

}  // namespace ctc::frontend
