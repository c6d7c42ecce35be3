#include "frontend/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "base/text/unicode.hpp"
#include "core/operators.hpp"
#include "frontend/syntax/data_parser.hpp"
#include "frontend/syntax/derivation_parser.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/pattern_parser.hpp"
#include "frontend/syntax/reader.hpp"
#include "frontend/syntax/sugar.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;
using core::Operator;
using core::Precedence;
using Kind = Token::Kind;

class Parser : Reader {
 public:
  Parser(const SourceFile& source, Forest& forest, const Limits& limits)
      : Reader(source, forest, limits), source_(source) {}

  File file(Refusals& refusals) {
    File result;
    Location last_start = location();
    while (!at(Kind::End) && !refusals.is_full()) {
      // What follows a definition and starts no other is most likely the rest of it.
      if (at_item()) last_start = location();
      if (refusals.attempt([&] { with_hints(last_start, [&] { item(result); }); })) continue;
      if (!result.declarations.empty()) {
        Declaration& last = forest().declarations[result.declarations.back()];
        if (last.location > last_start) last.health = Health::Broken;
      }
      recover();
      for (const Token& token : tokens_between(source_, last_start, location())) {
        if (token.kind == Kind::Name) result.unread_names.insert(text::composed(token.text));
      }
    }
    return result;
  }

  DeclarationId lone_term() {
    const Location start = location();
    ExpressionId body{};
    with_hints(start, [&] {
      body = term();
      if (!at(Kind::End)) expected("the end of the term");
    });
    return forest().declarations.add({"", start, body, take_type_variables(), take_named_types()});
  }

 private:
  /// Variables that stand for patterns, and those patterns.
  struct Parts {
    std::vector<ExpressionId> wholes;
    std::vector<Pattern> patterns;
  };

  struct Binders {
    std::vector<BinderId> variables;
    Parts parts;
  };

  template <class Parse>
  void with_hints(Location start, const Parse& parse) {
    try {
      parse();
    } catch (Error& error) {
      if (error.failure != Failure::Refused) throw;
      if (auto hint = hint_for_syntax(source_, start, error.location))
        error.notes.push_back({{}, std::move(*hint)});
      throw;
    }
  }

  void item(File& file) {
    if (at("def") || at("derivation")) return declaration(file);
    if (current().written == "data") return file.data.push_back(parse_data(*this));
    if (!accept("import")) expected("`def`, `data`, `derivation` or `import`");
    if (!at(Kind::String)) expected("a path in double quotes");
    const Token path = advance();
    file.imports.push_back({std::string(path.text), path.location});
  }

  template <class Form>
  ExpressionId add(Form form, Location start) {
    return forest().expressions.add({std::move(form), start});
  }

  void declaration(File& file) {
    const bool is_derivation = advance().is("derivation");
    const Location start = location();
    if (current().written == "_") expected("a name for the definition");
    file.declarations.push_back(
        forest().declarations.add({name("a name for the definition"), start, {}}));
    Declaration& result = forest().declarations[file.declarations.back()];
    if (is_derivation) {
      result.body = parse_derivation(*this);
    } else {
      result.body = right_hand_side(start, true);
    }
    result.type_variables = take_type_variables();
    result.named_types = take_named_types();
  }

  /// What follows the name in a `def` or a `let`.
  ExpressionId right_hand_side(Location start, bool allow_clauses) {
    Binders parameters = binders();
    const std::optional<TypeId> result = annotation();
    const std::vector<ExpressionId> norms =
        allow_clauses ? suggested_norms() : std::vector<ExpressionId>();
    ExpressionId body{};
    if (allow_clauses && at("|")) {
      body = function_by_clauses(norms, start);
    } else {
      expect("=", allow_clauses ? "or a clause `| ... => ...`" : "and a value");
      body = measured(norms, term());
    }
    return function(parameters.variables,
                    annotated(by_need(std::move(parameters.parts), body, start), result), start);
  }

  std::vector<ExpressionId> suggested_norms() {
    const Location opening = location();
    if (!accept("{")) return {};
    if (current().written != "measure") expected("`measure`, as in `{measure n - i}`");
    advance();
    std::vector<ExpressionId> norms = terms();
    close("}", "the measure", opening);
    return norms;
  }

  ExpressionId measured(const std::vector<ExpressionId>& norms, ExpressionId body) {
    return norms.empty() ? body : add(Measured{norms, body}, forest().expressions[body].location);
  }

  std::optional<TypeId> annotation() { return accept(":") ? std::optional(type()) : std::nullopt; }

  ExpressionId annotated(ExpressionId inner, std::optional<TypeId> written) {
    return written ? add(Annotated{inner, *written}, forest().expressions[inner].location) : inner;
  }

  ExpressionId function(const std::vector<BinderId>& parameters, ExpressionId body,
                        Location start) {
    for (const BinderId parameter : std::views::reverse(parameters)) {
      body = add(Function{parameter, body}, start);
    }
    return body;
  }

  ExpressionId function_by_clauses(const std::vector<ExpressionId>& norms, Location start) {
    Match match{{}, clauses(0)};
    std::vector<BinderId> parameters;
    for (const Pattern& column : match.clauses.front().patterns) {
      parameters.push_back(forest().binders.add({"", column.location, {}}));
      match.scrutinees.push_back(add(Name{"", parameters.back()}, column.location));
    }
    const Location first_clause = forest().binders[parameters.front()].location;
    return function(parameters, measured(norms, add(std::move(match), start)), first_clause);
  }

  /// A new variable, which `parts` takes apart by `pattern`.
  BinderId binder_for(Pattern pattern, Parts& parts) {
    const BinderId whole = forest().binders.add({"", pattern.location, {}});
    parts.wholes.push_back(add(Name{"", whole}, pattern.location));
    parts.patterns.push_back(std::move(pattern));
    return whole;
  }

  ExpressionId by_need(Parts parts, ExpressionId body, Location start) {
    if (parts.wholes.empty()) return body;
    Match match{std::move(parts.wholes), {}, true};
    match.clauses.push_back({std::move(parts.patterns), body});
    return add(without_written_tuples(forest(), std::move(match)), start);
  }

  Binders binders() {
    Binders result;
    std::vector<BinderId>& list = result.variables;
    while (at(Kind::Name) || at("(")) {
      const Location opening = location();
      if (!accept("(")) {
        list.push_back(binder());
        continue;
      }
      const std::size_t first = list.size();
      if (at("(") || at_names_before(",")) {
        list.push_back(binder_for(parse_components(*this, opening), result.parts));
        if (accept(")")) continue;
      } else {
        do list.push_back(binder());
        while (at(Kind::Name));
      }
      expect(":", "and the type of the variables in parentheses");
      const TypeId written = type();
      for (const BinderId id : list | std::views::drop(first)) forest().binders[id].type = written;
      expect(")", "after the type");
    }
    return result;
  }

  /// A `width` of 0 is settled by the first clause.
  std::vector<Clause> clauses(std::size_t width) {
    std::vector<Clause> list;
    expect("|", "and a pattern");
    do {
      std::vector<Pattern> patterns;
      do patterns.push_back(parse_pattern(*this));
      while (accept(","));
      expect("=>", "or `,` after the pattern");
      if (width == 0) width = patterns.size();
      if (patterns.size() != width) {
        refuse(patterns.front().location,
               fmt::format("this clause has {} {}, but should have {}", patterns.size(),
                           patterns.size() == 1 ? "pattern" : "patterns", width));
      }
      list.push_back({std::move(patterns), term()});
    } while (accept("|"));
    return list;
  }

  ExpressionId term(Precedence loosest = Precedence::Term) {
    return nested([&] {
      const Location start = location();
      if (accept("fun")) return lambda(start);
      if (accept("let")) return let(start);
      if (accept("if")) return conditional(start);
      return operations(loosest);
    });
  }

  ExpressionId lambda(Location start) {
    auto [parameters, parts] = binders();
    if (parameters.empty()) expected("a variable");
    if (const auto written = annotation()) {
      for (const BinderId id : parameters) {
        if (auto& own = forest().binders[id].type; !own) own = written;
      }
    }
    if (!accept(".")) expect("=>", "after the function's variables");
    return function(parameters, by_need(std::move(parts), term(), start), start);
  }

  ExpressionId let(Location start) {
    if (at("(")) return let_of_pattern(start);
    const bool is_recursive = accept("rec");
    const Location at_name = location();
    const BinderId variable = binder();
    const ExpressionId value = right_hand_side(at_name, is_recursive);
    expect("in", "after the value of `let`");
    return add(Let{variable, value, term(), is_recursive}, start);
  }

  ExpressionId let_of_pattern(Location start) {
    Parts parts;
    parts.patterns.push_back(parse_pattern_atom(*this));
    const std::optional<TypeId> written = annotation();
    expect("=", "and a value");
    parts.wholes.push_back(annotated(term(), written));
    expect("in", "after the value of `let`");
    return by_need(std::move(parts), term(), start);
  }

  ExpressionId conditional(Location start) {
    const ExpressionId condition = term();
    expect("then", "after the condition");
    const ExpressionId if_true = term();
    expect("else", "and a second branch");
    return add(If{condition, if_true, term()}, start);
  }

  ExpressionId operations(Precedence loosest) {
    const Location start = location();
    ExpressionId left = application();
    Precedence of_left = Precedence::Application;
    while (at(Kind::Symbol)) {
      if ((at("::") || at("++")) && loosest <= Precedence::List) {
        const ExpressionId head = at("::")
                                      ? add(Constructor{core::DataId::List, core::cons}, location())
                                      : add(Name{"++"}, location());
        advance();
        left = add(Apply{head, {left, term(Precedence::List)}}, start);
        of_left = Precedence::List;
        continue;
      }
      const Operator* infix = find_operator(&Operator::spelling, current().text);
      if (infix == nullptr || infix->precedence < loosest) break;
      if (of_left < infix->left_operand()) {
        refuse(location(), "comparisons do not chain; join them with `&&`");
      }
      const ExpressionId head = add(Builtin{infix->primitive}, advance().location);
      left = add(Apply{head, {left, term(infix->right_operand())}}, start);
      of_left = infix->precedence;
    }
    return left;
  }

  [[nodiscard]] bool at_atom() const {
    return (at(Kind::Name) && !at_item()) || at(Kind::Numeral) || at("succ") || at("rec") ||
           at("(") || at("[") || at("match");
  }

  ExpressionId application() {
    const Location start = location();
    std::vector<ExpressionId> atoms;
    do {
      atoms.push_back(atom());
      // Only the brace tells `rec n { ... }` from `rec` applied to its base.
      if (at("{") && atoms.size() >= 2 && forest().as<Recursor>(atoms.end()[-2]) != nullptr) {
        const ExpressionId counter = atoms.back();
        atoms.pop_back();
        atoms.back() = recursor_in_braces(atoms.back(), counter);
      }
    } while (at_atom());
    if (atoms.size() == 1) return atoms.front();
    return add(Apply{atoms.front(), {atoms.begin() + 1, atoms.end()}}, start);
  }

  ExpressionId atom() {
    const Location start = location();
    if (!at_atom()) expected("a term");
    if (at(Kind::Name)) return add(Name{name("a term")}, start);
    if (at(Kind::Numeral)) return add(Numeral{numeral()}, start);
    if (accept("succ")) return add(Builtin{core::Primitive::Successor}, start);
    if (accept("rec")) return add(Recursor{}, start);
    if (accept("match")) return match(start);
    if (accept("[")) return list(start);
    advance();
    const std::vector<ExpressionId> components = terms();
    ExpressionId inner = components.front();
    if (components.size() > 1)
      inner = add(Apply{add(Constructor{tuple_of(components.size(), start), 0}, start), components},
                  start);
    const std::optional<TypeId> written = annotation();
    close(")", "the parenthesis", start);
    return annotated(inner, written);
  }

  std::vector<ExpressionId> terms() {
    std::vector<ExpressionId> separated{term()};
    while (accept(",")) separated.push_back(term());
    return separated;
  }

  ExpressionId list(Location start) {
    const std::vector<ExpressionId> elements = at("]") ? std::vector<ExpressionId>() : terms();
    close("]", "the list", start);
    check_depth(elements.size(), start);
    ExpressionId rest = add(Constructor{core::DataId::List, core::nil}, start);
    for (const ExpressionId element : std::views::reverse(elements))
      rest = add(Apply{add(Constructor{core::DataId::List, core::cons}, start), {element, rest}},
                 start);
    return rest;
  }

  ExpressionId match(Location start) {
    std::vector<ExpressionId> scrutinees = terms();
    expect("with", "after the terms to match");
    std::vector<Clause> cases = clauses(scrutinees.size());
    close("end", "the `match`", start);
    return add(without_written_tuples(forest(), {std::move(scrutinees), std::move(cases)}), start);
  }

  ExpressionId recursor_in_braces(ExpressionId recursor, ExpressionId subject) {
    advance();
    accept("|");
    std::vector<Fold::Case> cases;
    do cases.push_back(case_of_recursor());
    while (accept("|"));
    expect("}", "to close the cases of `rec`");
    return recursor_by_cases(forest(), recursor, subject, std::move(cases));
  }

  Fold::Case case_of_recursor() {
    const Location start = location();
    const bool may_be_successor = current().written == "s";
    Fold::Case result{parse_pattern(*this), {}, {}};
    if (may_be_successor && result.pattern.matches_anything() && (at("(") || at(Kind::Name))) {
      result.pattern = parse_pattern_atom(*this);
      ++result.pattern.offset;
    }
    Parts parts;
    for (Pattern& field : result.pattern.fields) {
      if (field.matches_anything()) continue;
      const Location place = field.location;
      const BinderId whole = binder_for(std::move(field), parts);
      field = {.rest = whole, .location = place};
    }
    if (accept("with")) {
      do
        result.previous.push_back(at("(") ? binder_for(parse_pattern_atom(*this), parts)
                                          : binder());
      while (at(Kind::Name) || at("("));
    }
    expect("=>", "after the pattern");
    result.body = by_need(std::move(parts), term(), start);
    return result;
  }

  const SourceFile& source_;
};

}  // namespace

File parse_file(const SourceFile& file, Forest& forest, const Limits& limits, Refusals& refusals) {
  return Parser(file, forest, limits).file(refusals);
}

Draft draft_of(std::string_view typed) {
  Sources sources;
  const SourceFile& file = sources.add("", typed);
  Forest forest;
  const Reader start(file, forest, {});
  Draft draft{.is_empty = start.at(Kind::End), .is_term = !start.at_item()};
  Lexer lexer(file);
  Token last = lexer.next();
  while (last.kind != Kind::End) last = lexer.next();
  try {
    Refusals refusals;
    draft.is_term ? static_cast<void>(parse_term(file, forest, {}))
                  : static_cast<void>(parse_file(file, forest, {}, refusals));
    refusals.stop_if_any();
  } catch (const Error& error) {
    draft.is_unfinished = error.location == last.location;
  }
  return draft;
}

DeclarationId parse_term(const SourceFile& file, Forest& forest, const Limits& limits) {
  return Parser(file, forest, limits).lone_term();
}

}  // namespace ctc::frontend
