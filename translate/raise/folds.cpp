#include "translate/raise/folds.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/defaults.hpp"
#include "core/traversal.hpp"

namespace ctc::translate {
namespace {

using namespace core;

/// Counted over all the copies that the recursors further out have made.
constexpr std::size_t most_terms_repeated = 200;

class FoldBuilder {
 public:
  FoldBuilder(Program& program, const RecursiveGroup& group, const StructuralLoop& loop)
      : program_(program),
        group_(group),
        loop_(loop),
        parameter_(loop.member.parameters[loop.counter]),
        type_(program.type_of(parameter_)),
        never_(default_at(program, loop.state)) {}

  TermId build(TermId subject) {
    const Branch& whole = loop_.branch;
    const Case* root = match_on_parameter(whole.body);
    std::vector<Arm> arms = root != nullptr ? root->arms : new_arms();
    std::vector<Branch> branches(arms.size(), whole);
    std::size_t written = 0;
    for (std::uint32_t index = 0; index < arms.size(); ++index) {
      add_previous(arms[index], index);
      if (root != nullptr) branches[index].body = arms[index].body;
      branches[index].known[parameter_] = {index, arms[index].fields};
      written += terms_in(program_, branches[index]).size();
    }
    const std::size_t repeated = written - std::min(written, terms_in(program_, whole).size());
    if (!loop_.may_repeat_body || repeated * whole.copies > most_terms_repeated)
      return with_one_step(subject, std::move(arms));
    for (std::uint32_t index = 0; index < arms.size(); ++index) {
      if (repeated > 0) branches[index].copies *= arms.size();
      arms[index].body = round(branches[index], rebuilt(arms[index], index), arms[index].previous);
    }
    return program_.add(Fold{subject, std::move(arms)});
  }

 private:
  [[nodiscard]] const Case* match_on_parameter(TermId term) const {
    const auto* form = program_.as<Case>(term);
    return form != nullptr && is_variable(program_, form->scrutinee, parameter_) ? form : nullptr;
  }

  VariableId another(VariableId model) { return program_.variables.add(program_.variables[model]); }

  TermId rebuilt(const Arm& arm, std::uint32_t constructor) {
    return program_.construct(type_, constructor, program_.locals(arm.fields));
  }

  /// An arm for each constructor, with no body. Its fields are named as the body first names them.
  std::vector<Arm> new_arms() {
    std::vector<Arm> arms;
    for (const Constructor& constructor : type_.constructors())
      arms.push_back({program_.fresh(constructor.fields), {}, {}});
    for (const TermId term : subterms_of(program_, loop_.branch.body)) {
      const Case* form = match_on_parameter(term);
      for (std::size_t index = 0; form != nullptr && index < arms.size(); ++index) {
        for (std::size_t field = 0; field < arms[index].fields.size(); ++field) {
          std::string& name = program_.variables[arms[index].fields[field]].name;
          if (name.empty()) name = program_.variables[form->arms[index].fields[field]].name;
        }
      }
    }
    return arms;
  }

  void add_previous(Arm& arm, std::uint32_t constructor) {
    const std::vector<std::size_t> positions = recursive_fields(type_, constructor);
    for (const std::size_t position : positions) {
      const std::string& field = program_.variables[arm.fields[position]].name;
      const bool needs_field = positions.size() > 1 && !field.empty();
      arm.previous.push_back(program_.fresh(
          loop_.state, needs_field ? loop_.member.name + "_" + field : loop_.name_of_previous));
      program_.variables[arm.previous.back()].tag = loop_.tag;
    }
  }

  /// A round in which each call takes, of `previous`, the one at its own field.
  TermId round(const Branch& branch, TermId value, const std::vector<VariableId>& previous) {
    return loop_.round(branch, value, [&](kernel::CallId id) {
      const std::optional<DirectField> field = group_.sites[id].direct[loop_.counter];
      if (!field) return never_;
      const std::vector<std::size_t> positions = recursive_fields(type_, field->constructor);
      const auto index = static_cast<std::size_t>(std::ranges::find(positions, field->position) -
                                                  positions.begin());
      return index < previous.size() ? program_.local(previous[index]) : never_;
    });
  }

  TermId with_one_step(TermId subject, std::vector<Arm> arms) {
    std::vector<VariableId> previous;
    for (const Arm& arm : arms) {
      while (previous.size() < arm.previous.size())
        previous.push_back(program_.fresh(loop_.state, loop_.name_of_previous));
    }
    const VariableId current = another(parameter_);
    const TermId body = round(loop_.branch, program_.local(current), previous);
    const TermId function = program_.add(Lambda{current, program_.lambda(previous, body)});
    const VariableId step = program_.fresh(program_.type_of(function), "step");
    for (std::uint32_t index = 0; index < arms.size(); ++index) {
      Arm& arm = arms[index];
      // The step may bind these variables too.
      for (VariableId& field : arm.fields) field = another(field);
      std::vector<TermId> arguments = program_.locals(arm.previous);
      arguments.resize(previous.size(), never_);
      arguments.insert(arguments.begin(), rebuilt(arm, index));
      arm.body = program_.apply(program_.local(step), std::move(arguments));
    }
    return program_.add(Let{step, function, program_.add(Fold{subject, std::move(arms)})});
  }

  Program& program_;
  const RecursiveGroup& group_;
  const StructuralLoop& loop_;
  VariableId parameter_;
  Type type_;
  TermId never_;  ///< For the calls that belong to other constructors.
};

}  // namespace

TermId fold_for(Program& program, const RecursiveGroup& group, const StructuralLoop& loop,
                TermId subject) {
  return FoldBuilder(program, group, loop).build(subject);
}

}  // namespace ctc::translate
