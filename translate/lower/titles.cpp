#include "translate/lower/titles.hpp"

#include <algorithm>
#include <functional>

#include "core/prelude.hpp"

namespace ctc::translate {

using namespace core;

void Titles::give(const Value& value, Title title) {
  auto& held = titles_.extended_to(value.shape);
  if (!held) held = std::move(title);
}

void Titles::entitle(const Value& oracle) {
  const Code& code = shapes_.code_of(oracle);
  if (code.kind == Code::Kind::Definition) {
    // All its callers share it, so the place of a definition of the prelude is left to each.
    const Definition& definition = source_.definitions[DefinitionId{code.subject}];
    return give(oracle, {definition.name, definition.location, definition.origin,
                         is_users(definition.location) ? definition.location : Location()});
  }
  const char* suffix = "_loop";
  if (code.kind == Code::Kind::Function) suffix = "_fun";
  if (code.kind == Code::Kind::Choice) suffix = "_case";
  const Location location = source_.terms[TermId{code.subject}].location;
  give(oracle, {current_.family + suffix, location, Origin::Anonymous, place_for(location)});
}

void Titles::entitle_partial(const Value& partial, Location location) {
  give(partial, {"", location, Origin::Anonymous, place_for(location)});
}

void Titles::entitle_application(const Value& application, const Value& callee) {
  // The user's outermost name for a partial application on the way, and the innermost place.
  std::optional<Title> alias;
  Location place = current_.place;
  for (Value link = callee;; link = shapes_.unpack(link).front()) {
    const Title& title = title_of(link);
    if (title.place.known()) place = title.place;
    if (shapes_.code_of(link).kind != Code::Kind::Partial) break;
    if (!alias && title.origin != Origin::Anonymous) alias = title;
  }
  const std::vector<Value> parts = shapes_.unpack(application);
  const bool is_plain_copy =
      shapes_.code_of(parts.front()).kind == Code::Kind::Definition &&
      std::all_of(parts.begin() + 1, parts.end(), std::mem_fn(&Value::is_dynamic));
  Title title = title_of(parts.front());
  if (!is_plain_copy && title.origin == Origin::User) title.origin = Origin::Copy;
  if (!is_plain_copy && alias) title = *alias;
  title.place = place;
  give(application, std::move(title));
}

void Titles::name_definition(DefinitionId id, const Value& application) {
  const Title& title = title_of(application);
  Definition& definition = out_.definitions[id];
  definition.name = title.name;
  definition.location = title.location;
  definition.origin = title.origin;
  for (std::size_t index = 0; index < definition.parameters.size(); ++index)
    name_of(definition.parameters[index]) = name_of(application.captures[index]);
  const bool starts_family =
      shapes_.code_of(shapes_.unpack(application).front()).kind == Code::Kind::Definition ||
      title.origin != Origin::Anonymous;
  settings_.extended_to(id) = {starts_family ? title.name : current_.family, title.place};
}

void Titles::offer_name(VariableId variable, const Value& value) {
  if (value.is_dynamic() && name_of(value.captures.front()).empty())
    name_of(value.captures.front()) = source_.variables[variable].name;
}

void Titles::name_parameter(VariableId parameter, const Value& value) {
  const std::string& name = source_.variables[parameter].name;
  if (value.is_dynamic() && !name.empty()) name_of(value.captures.front()) = name;
}

void Titles::name_let(const Let& let, const Value& value) {
  const auto& [name, type, is_users_let, tag] = source_.variables[let.variable];
  if (value.is_dynamic()) {
    if (source_.as<Local>(let.value) == nullptr)
      out_.variables[value.captures.front()].is_users_let = is_users_let;
  } else if (Title& title = title_of(value); is_users_let && title.origin == Origin::Anonymous) {
    title.name = name;
    title.origin = Origin::Copy;
  }
}

void Titles::name_predecessor(VariableId predecessor, VariableId counter) {
  if (name_of(predecessor).empty()) name_of(predecessor) = name_of(counter);
}

Location Titles::place_for(Location location) const {
  return is_users(location) || !current_.place.known() ? location : current_.place;
}

}  // namespace ctc::translate
