#include "translate/norms/phrases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/visit.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using kernel::Gauge;

Primitive negation_of(Primitive comparison) {
  switch (comparison) {
    case Primitive::Equal:
      return Primitive::NotEqual;
    case Primitive::NotEqual:
      return Primitive::Equal;
    case Primitive::Less:
      return Primitive::GreaterEqual;
    case Primitive::GreaterEqual:
      return Primitive::Less;
    case Primitive::LessEqual:
      return Primitive::Greater;
    default:
      return Primitive::LessEqual;
  }
}

/// Adds the terms from `inner` out to `term`, and returns whether it is in there.
bool add_way(const Program& program, TermId term, TermId inner, std::vector<TermId>& way) {
  bool is_inside = term == inner;
  for_each_child(program.terms[term].form, [&](TermId child) {
    is_inside = is_inside || add_way(program, child, inner, way);
  });
  if (is_inside) way.push_back(term);
  return is_inside;
}

}  // namespace

void Phrases::name_parameters(DefinitionId id) {
  const std::vector<std::string> names = parameter_names(program_, id);
  for (std::size_t index = 0; index < names.size(); ++index) {
    const bool is_clear = !names[index].empty() && std::ranges::count(names, names[index]) == 1;
    names_[program_.definitions[id].parameters[index]] =
        is_clear ? names[index] : fmt::format("argument{}", index + 1);
  }
}

void Phrases::go_to(TermId body, TermId inner) {
  std::vector<TermId> way;
  add_way(program_, body, inner, way);
  for (std::size_t index = way.size(); index-- > 1;) pass(way[index], way[index - 1]);
}

void Phrases::pass(TermId term, TermId child) {
  const Form& form = program_.terms[term].form;
  const auto give_shape = [&](TermId subject, Shape shape) {
    const auto* local = program_.as<Local>(subject);
    while (local != nullptr && lets_.contains(local->variable) &&
           program_.as<Local>(lets_.at(local->variable)) != nullptr)
      local = program_.as<Local>(lets_.at(local->variable));
    if (local != nullptr) shapes_.emplace(local->variable, std::move(shape));
  };
  if (const auto* let = std::get_if<Let>(&form)) lets_[let->variable] = let->value;
  if (const auto* match = std::get_if<Match>(&form);
      match != nullptr && child != match->scrutinee) {
    const bool is_zero = child == match->if_zero;
    give_shape(match->scrutinee, is_zero ? Shape{0, {}} : Shape{1, {match->predecessor}});
    add_guard(match->scrutinee, !is_zero);
  }
  const auto* cases = std::get_if<Case>(&form);
  for (std::uint32_t index = 0; cases != nullptr && index < cases->arms.size(); ++index) {
    if (cases->arms[index].body == child)
      give_shape(cases->scrutinee, {index, cases->arms[index].fields});
  }
  const auto* operation = std::get_if<Operation>(&form);
  if (operation != nullptr && is_connective(operation->primitive) &&
      child == operation->operands[1])
    add_guard(operation->operands[0], operation->primitive == Primitive::And);
}

void Phrases::add_guard(TermId test, bool holds) {
  const auto* operation = program_.as<Operation>(test);
  if (operation != nullptr && operation->primitive == Primitive::Not)
    return add_guard(operation->operands[0], !holds);
  if (operation == nullptr || operation->primitive != (holds ? Primitive::And : Primitive::Or))
    return guards_.push_back({test, holds});
  for (const TermId operand : operation->operands) add_guard(operand, holds);
}

void Phrases::add_variables(TermId term, std::set<VariableId>& variables) const {
  for (const TermId part : subterms_of(program_, term)) {
    const auto* local = program_.as<Local>(part);
    if (local != nullptr && variables.insert(local->variable).second &&
        lets_.contains(local->variable))
      add_variables(lets_.at(local->variable), variables);
  }
}

std::vector<std::string> Phrases::guards_on(TermId term) const {
  std::set<VariableId> wanted;
  add_variables(term, wanted);
  std::vector<std::string> texts;
  for (const Guard& guard : guards_) {
    // A pattern shows in the term itself.
    const auto* local = program_.as<Local>(guard.test);
    if (local != nullptr &&
        (as_successor(local->variable) || program_.variables[local->variable].name.empty()))
      continue;
    std::set<VariableId> own;
    add_variables(guard.test, own);
    if (std::ranges::any_of(own, [&](VariableId variable) { return wanted.contains(variable); }))
      texts.push_back(text_of(guard));
  }
  return texts;
}

std::string Phrases::text_of(const Guard& guard) const {
  const auto* test = program_.as<Operation>(guard.test);
  if (test != nullptr && is_comparison(test->primitive))
    return operation(guard.holds ? test->primitive : negation_of(test->primitive), test->operands)
        .text;
  if (test != nullptr && is_connective(test->primitive))
    return guard.holds ? of(guard.test) : "not " + of(guard.test, Precedence::Atom);
  return of(guard.test, Precedence::List) + (guard.holds ? " != 0" : " == 0");
}

std::string Phrases::within(const Phrase& phrase, Precedence wanted) {
  return phrase.precedence < wanted ? "(" + phrase.text + ")" : phrase.text;
}

std::string Phrases::of(TermId term, Precedence wanted) const {
  return within(phrase(term), wanted);
}

std::string Phrases::name_of(VariableId variable) const {
  if (names_.contains(variable)) return names_.at(variable);
  const std::string& name = program_.variables[variable].name;
  return name.empty() ? "_" : name;
}

/// The pattern of a number, if it is in the source: it ends in a name, or the number has none.
std::optional<Phrases::Phrase> Phrases::as_successor(VariableId variable) const {
  const bool has_name = !program_.variables[variable].name.empty();
  std::size_t offset = 0;
  for (; shapes_.contains(variable) && shapes_.at(variable).constructor == 1; ++offset)
    variable = shapes_.at(variable).fields.front();
  const std::string& name = program_.variables[variable].name;
  if (shapes_.contains(variable))
    return has_name ? std::nullopt : std::optional(Phrase{std::to_string(offset)});
  if (offset == 0 || (has_name && name.empty())) return std::nullopt;
  return Phrase{fmt::format("{} + {}", name.empty() ? "_" : name, offset), Precedence::Sum};
}

Phrases::Phrase Phrases::phrase(VariableId variable) const {
  const Type type = program_.type_of(variable);
  if (const auto let = lets_.find(variable); let != lets_.end() && !shapes_.contains(variable)) {
    const auto* alias = program_.as<Local>(let->second);
    if (program_.variables[variable].name.empty() ||
        (alias != nullptr && shapes_.contains(alias->variable)))
      return phrase(let->second);
  }
  if (type.is_number()) return as_successor(variable).value_or(Phrase{name_of(variable)});
  const auto shape = shapes_.find(variable);
  const auto is_unnamed = [&](VariableId field) { return phrase(field).text == "_"; };
  if (shape == shapes_.end() ||
      (!program_.variables[variable].name.empty() && !shape->second.fields.empty() &&
       std::ranges::all_of(shape->second.fields, is_unnamed)))
    return {name_of(variable)};
  std::vector<Phrase> fields;
  for (const VariableId field : shape->second.fields) fields.push_back(phrase(field));
  return constructed(type, shape->second.constructor, fields);
}

Phrases::Phrase Phrases::constructed(Type type, std::uint32_t constructor,
                                     const std::vector<Phrase>& fields) {
  std::vector<std::string> parts;
  for (const Phrase& field : fields)
    parts.push_back(within(field, type.is_tuple() ? Precedence::Term : Precedence::Atom));
  const std::string& name = type.constructors()[constructor].name;
  if (fields.empty()) return {name};
  if (type.is_tuple()) return {fmt::format("({})", fmt::join(parts, ", "))};
  if (!type.is_list())
    return {fmt::format("{} {}", name, fmt::join(parts, " ")), Precedence::Application};
  const std::string& rest = fields[1].text;
  if (fields[1].precedence == Precedence::Atom && rest.starts_with('['))
    return {"[" + fields[0].text + (rest == "[]" ? "" : ", ") + rest.substr(1)};
  return {within(fields[0], Precedence::Sum) + " :: " + within(fields[1], Precedence::List),
          Precedence::List};
}

Phrases::Phrase Phrases::applied(std::string head, std::span<const TermId> arguments) const {
  for (const TermId argument : arguments) head += " " + of(argument, Precedence::Atom);
  return {std::move(head), arguments.empty() ? Precedence::Atom : Precedence::Application};
}

Phrases::Phrase Phrases::operation(Primitive primitive, const std::vector<TermId>& operands) const {
  const Operator* infix = find_operator(&Operator::primitive, primitive);
  if (infix == nullptr) return applied(std::string(core::name_of(primitive)), operands);
  return {fmt::format("{} {} {}", of(operands[0], infix->left_operand()), infix->spelling,
                      of(operands[1], infix->right_operand())),
          infix->precedence};
}

Phrases::Phrase Phrases::gauged(const Gauge& gauge, TermId data) const {
  if (gauge.is_extreme())
    return applied(gauge.kind == Gauge::Kind::Peak ? "peak" : "floor", {&data, 1});
  if (gauge.kind == Gauge::Kind::Nodes)
    return applied("count " + declaration_of(gauge.type.declaration()).name, {&data, 1});
  if (!gauge.type.is_list())
    return applied("count " + gauge.type.constructors()[gauge.constructor].name, {&data, 1});
  const Type element = gauge.type.arguments().front();
  const bool is_length =
      program_.type_of(data) == gauge.type &&
      (!element.is_data() || std::ranges::count(data_held_by(element), gauge.type) == 0);
  return applied(is_length ? "length" : "count (::)", {&data, 1});
}

Phrases::Phrase Phrases::projection(const Case& form) const {
  const Arm& arm = form.arms.front();
  const auto projected = projected_by(program_, form);
  if (!projected) return {"…"};
  const std::size_t position = *projected;
  if (const auto* built = program_.as<Construct>(form.scrutinee))
    return phrase(built->fields[position]);
  if (const auto* local = program_.as<Local>(form.scrutinee);
      local != nullptr && shapes_.contains(local->variable))
    return phrase(shapes_.at(local->variable).fields[position]);
  const bool is_pair = program_.type_of(form.scrutinee).is_tuple() && arm.fields.size() == 2;
  if (!is_pair) return applied(fmt::format("field {}", position + 1), {&form.scrutinee, 1});
  return applied(position == 0 ? "fst" : "snd", {&form.scrutinee, 1});
}

Phrases::Phrase Phrases::cases(const Case& form) const {
  std::string text = "match " + of(form.scrutinee) + " with";
  bool has_default = false;
  for (std::uint32_t index = 0; index < form.arms.size(); ++index) {
    const std::string body = of(form.arms[index].body);
    has_default = has_default || body == "0";
    if (body == "0") continue;
    std::vector<Phrase> fields;
    for (const VariableId field : form.arms[index].fields) fields.push_back({name_of(field)});
    text += fmt::format(" | {} => {}",
                        constructed(program_.type_of(form.scrutinee), index, fields).text, body);
  }
  return {text + (has_default ? " | _ => 0 end" : " end")};
}

Phrases::Phrase Phrases::phrase(TermId term) const {
  if (const auto gauge = reasoner_ != nullptr ? reasoner_->gauge_in(term) : std::nullopt)
    return gauged(*gauge, spine_of(program_, term).arguments.front());
  return by_cases(
      program_.terms[term].form, [&](const Local& local) { return phrase(local.variable); },
      [&](const Global& global) { return Phrase{program_.definitions[global.definition].name}; },
      [](const Numeral& numeral) { return Phrase{numeral.value.get_str()}; },
      [&](const Operation& form) { return operation(form.primitive, form.operands); },
      [&](const Apply& apply) {
        return applied(of(apply.function, Precedence::Atom), apply.arguments);
      },
      [&](const Lambda& lambda) {
        return Phrase{"fun " + name_of(lambda.parameter) + " => " + of(lambda.body),
                      Precedence::Term};
      },
      [&](const Let& let) {
        Phrases inside = *this;
        inside.lets_[let.variable] = let.value;
        return inside.phrase(let.body);
      },
      [&](const Match& match) {
        return Phrase{fmt::format("if {} then {} else {}", of(match.scrutinee),
                                  of(match.if_successor), of(match.if_zero)),
                      Precedence::Term};
      },
      [&](const Construct& form) {
        std::vector<Phrase> fields;
        for (const TermId field : form.fields) fields.push_back(phrase(field));
        return constructed(form.type, form.constructor, fields);
      },
      [&](const Case& form) { return form.arms.size() == 1 ? projection(form) : cases(form); },
      [&](const Size& size) { return applied("size", {&size.operand, 1}); },
      [](const Rec&) { return Phrase{"…"}; }, [](const Fold&) { return Phrase{"…"}; });
}

}  // namespace ctc::translate
