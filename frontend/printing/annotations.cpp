#include "frontend/printing/annotations.hpp"

#include <algorithm>

#include "base/visit.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

void settle_parameters(const FieldType& type, std::vector<bool>& is_open) {
  if (type.kind == FieldType::Kind::Parameter) is_open[type.index] = false;
  for (const FieldType& argument : type.arguments) settle_parameters(argument, is_open);
}

/// Whether the fields that show their types settle each argument of `type` that is not N.
template <class Shows>
bool fields_settle(Type type, std::uint32_t constructor, const Shows& field_shows) {
  std::vector<bool> is_open;
  for (const Type argument : type.arguments()) is_open.push_back(!argument.is_number());
  const auto is_settled = [&] { return std::ranges::count(is_open, true) == 0; };
  const auto& fields = declaration_of(type.declaration()).constructors[constructor].fields;
  for (std::size_t index = 0; index < fields.size() && !is_settled(); ++index) {
    if (field_shows(index)) settle_parameters(fields[index], is_open);
  }
  return is_settled();
}

bool variable_shows_its_type(const Program& program, const LocalNames& names, VariableId variable) {
  const LocalNames::Built* built = names.as_built(variable);
  return built == nullptr ||
         fields_settle(program.type_of(variable), built->constructor, [&](std::size_t index) {
           return variable_shows_its_type(program, names, built->fields[index]);
         });
}

}  // namespace

bool shows_its_type(const Program& program, const LocalNames& names, TermId term) {
  if (program.type_of(term).is_pure()) return true;
  const auto shows = [&](TermId part) { return shows_its_type(program, names, part); };
  // A previous value has only the type that the other arms show.
  const auto an_arm_shows = [&](const std::vector<Arm>& arms) {
    return std::ranges::any_of(
        arms, [&](const Arm& arm) { return arm.previous.empty() && shows(arm.body); });
  };
  return by_cases(
      program.terms[term].form,
      [&](const Local& form) { return variable_shows_its_type(program, names, form.variable); },
      [](const Global&) { return true; }, [](const Numeral&) { return true; },
      [](const Operation&) { return true; }, [](const Size&) { return true; },
      [&](const Apply& form) { return shows(form.function); },
      [&](const Lambda& form) { return shows(form.body); },
      [&](const Let& form) { return shows(form.body); },
      [&](const Match& form) { return shows(form.if_zero) || shows(form.if_successor); },
      [&](const Rec& form) { return shows(form.base); },
      [&](const Construct& form) {
        return fields_settle(form.type, form.constructor,
                             [&](std::size_t index) { return shows(form.fields[index]); });
      },
      [&](const Case& form) { return an_arm_shows(form.arms); },
      [&](const Fold& form) { return an_arm_shows(form.arms); });
}

}  // namespace ctc::frontend
