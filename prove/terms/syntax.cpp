#include "prove/terms/syntax.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <ranges>
#include <utility>

namespace ctc::prove {
namespace {

using core::Type;

constexpr std::uint32_t largest_size = 1U << 30;

/// Copying variables is much quicker than making a node.
constexpr std::size_t variables_per_step = 256;

Exprs united(const Exprs& left, const Exprs& right) {
  Exprs all;
  std::ranges::set_union(left, right, std::back_inserter(all));
  return all;
}

void summarise_parts(Node& node) {
  for (const Expr part : node.parts) {
    node.loose = std::max(node.loose, part->loose);
    node.size = std::min(node.size + part->size, largest_size);
    if (!part->free.empty()) node.free = united(node.free, part->free);
  }
  if (binds_by_name(node.kind)) std::erase(node.free, node.parts.front());
  if (node.kind == Kind::Bound) node.loose = node.index + 1;
  if (node.kind == Kind::Lambda && node.loose > 0) --node.loose;
}

/// A copy of a term. `change` is given each part and the `Lambda`s above it, and returns what to
/// put there, or nothing for the copy to go on inside.
template <class Change>
Expr rewritten(Expr whole, const Change& change) {
  std::map<std::pair<Expr, std::uint32_t>, Expr> done;
  const auto walk = [&](const auto& self, Expr term, std::uint32_t depth) -> Expr {
    if (const Expr changed = change(term, depth)) return changed;
    if (const auto known = done.find({term, depth}); known != done.end()) return known->second;
    Exprs parts = term->parts;
    for (Expr& part : parts) part = self(self, part, depth + (term->kind == Kind::Lambda ? 1 : 0));
    return done[{term, depth}] = term->syntax->rebuilt(term, std::move(parts));
  };
  return walk(walk, whole, 0);
}

Expr under_binders(Kind kind, const Exprs& variables, Expr body) {
  if (!body) return {};
  for (const Expr variable : std::views::reverse(variables))
    body = body->syntax->add({.kind = kind, .parts = {variable, variable->sort, body}});
  return body;
}

}  // namespace

Type Expr::type() const { return node_->type.value(); }

Expr Expr::head() const { return node_->kind == Kind::Apply ? node_->parts.front() : *this; }

Exprs Expr::arguments() const {
  if (node_->kind != Kind::Apply) return {};
  return {node_->parts.begin() + 1, node_->parts.end()};
}

Expr Expr::applied_to(Exprs arguments) const {
  if (!*this || std::ranges::count(arguments, Expr()) > 0) return {};
  if (arguments.empty()) return *this;
  Node node{.kind = Kind::Apply};
  if (node_->type) node.type = type().after(arguments.size());
  node.parts = (node_->kind == Kind::Apply ? node_->parts : Exprs{*this}) + arguments;
  return node_->syntax->add(std::move(node));
}

Expr Syntax::add(Node node) {
  if (std::ranges::count(node.parts, Expr()) > 0) return {};
  Expr& known = interned_[{node.kind, node.index, node.type, node.parts, node.words}];
  if (known) return known;
  summarise_parts(node);
  node.syntax = this;
  node.age = static_cast<std::uint32_t>(nodes_.size() + 1);
  Node& added = nodes_.emplace_back(std::move(node));
  known = Expr(&added);
  if (added.kind == Kind::Variable) added.free = {known};
  budget.spend(1 + (added.free.size() / variables_per_step));
  return known;
}

Expr Syntax::rebuilt(Expr model, Exprs parts) {
  if (parts == model->parts) return model;
  if (model->kind == Kind::Apply) return parts.front()(Exprs(parts.begin() + 1, parts.end()));
  return add({model->kind, model->index, model->type, std::move(parts), model->words, model->hint});
}

Expr Syntax::name(std::string words, std::optional<Type> type) {
  return add({.kind = Kind::Name, .type = type, .words = std::move(words)});
}

Expr Syntax::variable(Type type, std::string hint) {
  const Expr sort = type_name(type);
  return add({.kind = Kind::Variable,
              .index = static_cast<std::uint32_t>(nodes_.size()),
              .type = type,
              .hint = std::move(hint),
              .sort = sort});
}

Expr Syntax::variable(Expr sort, std::string hint) {
  return add({.kind = Kind::Variable,
              .index = static_cast<std::uint32_t>(nodes_.size()),
              .hint = std::move(hint),
              .sort = sort});
}

Exprs Syntax::variables(std::span<const Type> types) {
  Exprs list;
  for (const Type type : types) list.push_back(variable(type));
  return list;
}

Expr Syntax::numeral(const mpz_class& value) {
  // Coq's are unary.
  const auto size = static_cast<std::uint32_t>(value < 1000 ? value.get_ui() + 1 : 1000);
  return add({.kind = Kind::Numeral, .type = Type(), .words = value.get_str(), .size = size});
}

Expr Syntax::primitive(core::Primitive primitive) {
  return add({.kind = Kind::Primitive,
              .index = static_cast<std::uint32_t>(primitive),
              .type = Type::function(std::vector<Type>(arity_of(primitive)), Type())});
}

Expr Syntax::constructor(Type type, std::size_t index) {
  if (type.is_number()) return index == 0 ? numeral(0) : primitive(core::Primitive::Successor);
  return add({.kind = Kind::Constructor,
              .index = static_cast<std::uint32_t>(index),
              .type = Type::function(type.constructors()[index].fields, type)});
}

Expr Syntax::recursor(Type subject, Type result) {
  std::vector<Type> parameters;
  for (const core::Constructor& constructor : subject.constructors()) {
    std::vector<Type> taken = constructor.fields;
    taken.resize(taken.size() + recursive_fields(subject, parameters.size()).size(), result);
    parameters.push_back(Type::function(taken, result));
  }
  const auto handlers = static_cast<std::uint32_t>(parameters.size());
  parameters.push_back(subject);
  return add(
      {.kind = Kind::Recursor, .index = handlers, .type = Type::function(parameters, result)});
}

Expr Syntax::match(Expr subject, const Exprs& arms, Type result) {
  return add({.kind = Kind::Match, .type = result, .parts = Exprs{subject} + arms});
}

Expr Syntax::tagged(core::Tag tag, Expr term) {
  if (tag == core::Tag::None) return term;
  return add({.kind = Kind::Tagged,
              .index = static_cast<std::uint32_t>(tag),
              .type = term.type(),
              .parts = {term}});
}

Expr Syntax::size_of(Expr term) {
  if (!term.type().is_data()) return term.type().is_number() ? term : numeral(0);
  return add({.kind = Kind::Size, .type = Type::arrow(term.type(), Type())})(term);
}

Exprs operator+(Exprs first, const Exprs& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Expr another(Expr model) {
  return model->type ? model->syntax->variable(model.type(), model->hint)
                     : model->syntax->variable(model->sort, model->hint);
}

std::set<Expr> parts_of(Expr whole) {
  std::set<Expr> seen;
  for (Exprs pending{whole}; !pending.empty();) {
    const Expr part = pending.back();
    pending.pop_back();
    if (seen.insert(part).second)
      pending.insert(pending.end(), part->parts.begin(), part->parts.end());
  }
  return seen;
}

bool occurs(Expr variable, Expr whole) { return std::ranges::binary_search(whole->free, variable); }

bool is_primitive(Expr term, core::Primitive primitive) {
  const Expr head = term.head();
  return head->kind == Kind::Primitive && head->index == static_cast<std::uint32_t>(primitive);
}

Expr lambda(const Exprs& variables, Expr term) {
  if (!term) return {};
  Syntax& syntax = *term->syntax;
  for (const Expr variable : std::views::reverse(variables)) {
    const Expr body = rewritten(term, [&](Expr part, std::uint32_t depth) {
      if (part == variable)
        return syntax.add({.kind = Kind::Bound, .index = depth, .type = part.type()});
      return occurs(variable, part) ? Expr() : part;
    });
    term = syntax.add({.kind = Kind::Lambda,
                       .type = Type::arrow(variable.type(), body.type()),
                       .parts = {body},
                       .hint = variable->hint});
  }
  return term;
}

Expr function(const Exprs& variables, Expr body) {
  return under_binders(Kind::Function, variables, body);
}

Expr for_all(const Exprs& variables, Expr body) {
  return under_binders(Kind::Forall, variables, body);
}

Expr let(Expr variable, Expr value, Expr body) {
  return variable->syntax->add(
      {.kind = Kind::Let, .parts = {variable, variable->sort, body, value}});
}

Expr instantiated(Expr lambdas, std::span<const Expr> values) {
  for (std::size_t count = 0; count < values.size(); ++count) lambdas = lambdas->parts.front();
  return rewritten(lambdas, [&](Expr part, std::uint32_t depth) {
    if (part->loose <= depth) return part;
    return part->kind == Kind::Bound ? values[values.size() - 1 - (part->index - depth)] : Expr();
  });
}

Substitution pairing(const Exprs& variables, const Exprs& values) {
  Substitution pairs;
  for (std::size_t index = 0; index < variables.size(); ++index)
    pairs[variables[index]] = values[index];
  return pairs;
}

Expr substituted(Expr whole, const Substitution& values) {
  return rewritten(whole, [&](Expr part, std::uint32_t) {
    if (const auto value = values.find(part); value != values.end()) return value->second;
    const bool changes =
        std::ranges::any_of(part->free, [&](Expr variable) { return values.contains(variable); });
    return changes ? Expr() : part;
  });
}

Exprs substituted(Exprs wholes, const Substitution& values) {
  for (Expr& whole : wholes) whole = substituted(whole, values);
  return wholes;
}

bool is_instance(Expr term, Expr pattern, const Exprs& variables, Substitution& found) {
  if (std::ranges::count(variables, pattern) > 0) {
    return term->loose == 0 && term->type == pattern->type &&
           found.try_emplace(pattern, term).first->second == term;
  }
  if (std::ranges::none_of(variables, [&](Expr variable) { return occurs(variable, pattern); }))
    return term == pattern;
  if (term->kind != pattern->kind || term->type != pattern->type) return false;
  Exprs parts = term->parts;
  // A variable at the head may stand for an application.
  if (term->kind == Kind::Apply && parts.size() > pattern->parts.size()) {
    const auto rest = parts.end() - std::ssize(pattern->parts) + 1;
    parts = Exprs{parts.front()(Exprs(parts.begin() + 1, rest))} + Exprs(rest, parts.end());
  }
  return std::ranges::equal(parts, pattern->parts, [&](Expr part, Expr wanted) {
    return is_instance(part, wanted, variables, found);
  });
}

}  // namespace ctc::prove
