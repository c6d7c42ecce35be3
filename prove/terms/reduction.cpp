#include "prove/terms/reduction.hpp"

#include <algorithm>

namespace ctc::prove {

using core::Primitive;

std::optional<Construction> construction_of(Expr term) {
  if (term.type().is_function()) return std::nullopt;
  if (term.head()->kind == Kind::Constructor)
    return Construction{term.head()->index, term.arguments()};
  if (is_primitive(term, Primitive::Successor)) return Construction{1, term.arguments()};
  if (term->kind != Kind::Numeral) return std::nullopt;
  const mpz_class value(term->words);
  if (value > largest_unary_numeral) return std::nullopt;
  return value == 0 ? Construction{0, {}} : Construction{1, {term->syntax->numeral(value - 1)}};
}

Expr subject_of(Expr term) {
  return term.head()->kind == Kind::Match ? term.head()->parts.front() : Expr();
}

Exprs subjects_in(Expr term) {
  Exprs chain;
  for (; term; term = subject_of(term)) chain.push_back(term);
  return chain;
}

Expr with_subject(Expr term, std::size_t depth, Expr other) {
  if (depth == 0) return other;
  Exprs parts = term.head()->parts;
  parts.front() = with_subject(parts.front(), depth - 1, other);
  return term->syntax->rebuilt(term.head(), std::move(parts))(term.arguments());
}

Expr counted_by(Expr term) {
  return term.head()->kind == Kind::Recursor ? term.arguments()[handlers_of(term.head())] : Expr();
}

Expr loop_in(Expr term) {
  Exprs handlers = term.arguments();
  handlers.resize(handlers_of(term.head()));
  return term.head()(handlers);
}

Expr connective_as_match(Expr term) {
  const bool is_and = is_primitive(term, Primitive::And);
  if (!is_and && !is_primitive(term, Primitive::Or)) return term;
  Syntax& syntax = *term->syntax;
  const Expr second = syntax.primitive(Primitive::Minimum)(syntax.numeral(1), term.arguments()[1]);
  return syntax.match(
      term.arguments()[0],
      {is_and ? syntax.numeral(0) : second,
       lambda({syntax.variable(core::Type())}, is_and ? second : syntax.numeral(1))},
      {});
}

Expr Reducer::reduced_once(Expr term, Tags tags) {
  const Expr head = term.head();
  const Exprs arguments = term.arguments();
  if (head->kind == Kind::Tagged && (tags == Tags::Dropped || !head.type().is_function()))
    return head->parts.front()(arguments);
  if (head->kind == Kind::Match) {
    const Expr subject = head_normal(head->parts.front(), tags);
    const auto built = construction_of(subject);
    return built ? head->parts[built->constructor + 1](built->fields, arguments)
                 : with_subject(term, 1, subject);
  }
  std::size_t taken = 0;
  for (Expr body = head; body->kind == Kind::Lambda && taken < arguments.size(); ++taken)
    body = body->parts.front();
  if (taken == 0) return term;
  return instantiated(head, std::span(arguments).first(taken))(
      Exprs(arguments.begin() + static_cast<std::ptrdiff_t>(taken), arguments.end()));
}

Expr Reducer::head_normal(Expr term, Tags tags) {
  if (const auto known = head_normal_.find({term, tags}); known != head_normal_.end())
    return known->second;
  Expr normal = term;
  for (Expr before; before != normal; normal = reduced_once(normal, tags)) before = normal;
  return head_normal_[{term, tags}] = normal;
}

Expr Reducer::tidy(Expr term) {
  if (const auto known = tidy_.find(term); known != tidy_.end()) return known->second;
  if (term.type().is_function()) return term;
  const Expr normal = head_normal(term);
  if (const Expr subject = subject_of(normal))
    return tidy_[term] = with_subject(normal, 1, tidy(subject));
  Exprs arguments = normal.arguments();
  // A recursor's handlers stay as they were written, so that it can be recognised.
  const std::size_t first = normal.head()->kind == Kind::Recursor ? handlers_of(normal.head()) : 0;
  for (std::size_t index = first; index < arguments.size(); ++index)
    arguments[index] = tidy(arguments[index]);
  return tidy_[term] = normal.head()(arguments);
}

bool Reducer::only_matches(Expr term) {
  if (!counted_by(term)) return false;
  const core::Type subject = counted_by(term).type();
  for (std::size_t index = 0; index < handlers_of(term.head()); ++index) {
    const Expr handler = term.arguments()[index];
    const Exprs any = term->syntax->variables(handler.type().parameters());
    const Expr body = tidy(handler(any));
    const auto previous = std::span(any).subspan(subject.constructors()[index].fields.size(),
                                                 recursive_fields(subject, index).size());
    if (std::ranges::any_of(previous, [&](Expr variable) { return occurs(variable, body); }))
      return false;
  }
  return true;
}

double Reducer::unshared_size(Expr term) {
  if (const auto known = sizes_.find(term); known != sizes_.end()) return known->second;
  const Expr normal = head_normal(term);
  double size = 1;
  if (normal->kind == Kind::Lambda) {
    Expr& unknown = unknowns_[normal.type().domain()];
    if (!unknown) unknown = normal->syntax->variable(normal.type().domain());
    size += unshared_size(normal(unknown));
  } else {
    for (const Expr part : normal->parts) size += unshared_size(part);
  }
  return sizes_[term] = size;
}

bool Reducer::compare(Expr left, Expr right, Captures captures) {
  if (left == right) return true;
  if (left.type() != right.type()) return false;
  if (captures == Captures::Ignored && !left.type().is_function() &&
      std::ranges::none_of(left->free + right->free,
                           [&](Expr variable) { return parameters_.contains(variable); }))
    return true;
  if (const auto known = compared_.find({left, right, captures}); known != compared_.end())
    return known->second;
  return compared_[{left, right, captures}] =
             compare_parts(head_normal(left), head_normal(right), captures);
}

bool Reducer::compare_parts(Expr left, Expr right, Captures captures) {
  if (left == right) return true;
  const auto all_convertible = [&](const Exprs& some, const Exprs& others) {
    return std::ranges::equal(some, others,
                              [&](Expr one, Expr other) { return compare(one, other, captures); });
  };
  if (left.head() == right.head()) return all_convertible(left.arguments(), right.arguments());
  // The younger of two aliases may be defined by the older.
  if (left.head() > right.head() && aliases_.contains(left.head())) std::swap(left, right);
  if (!aliases_.contains(right.head())) std::swap(left, right);
  if (const auto alias = aliases_.find(right.head()); alias != aliases_.end())
    return compare(left, alias->second(right.arguments()), captures);
  if (left->kind == Kind::Lambda || right->kind == Kind::Lambda) {
    const Expr variable = left->syntax->variable(left.type().domain());
    parameters_.insert(variable);
    return compare(left(variable), right(variable), captures);
  }
  return subject_of(left) && subject_of(right) &&
         all_convertible(left.head()->parts, right.head()->parts) &&
         all_convertible(left.arguments(), right.arguments());
}

}  // namespace ctc::prove
