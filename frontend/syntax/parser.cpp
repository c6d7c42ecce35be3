#include "frontend/syntax/parser.hpp"

#include <fmt/format.h>

#include <ranges>
#include <utility>

#include "base/text/unicode.hpp"
#include "frontend/syntax/derivation_parser.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/operators.hpp"
#include "frontend/syntax/reader.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;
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
    return forest().declarations.add({"", start, body, take_type_variables()});
  }

 private:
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
    if (!accept("import")) expected("`def`, `derivation` or `import`");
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
  }

  /// What follows the name in a `def` or a `let`.
  ExpressionId right_hand_side(Location start, bool allow_clauses) {
    const std::vector<BinderId> parameters = binders();
    const std::optional<TypeId> result = annotation();
    ExpressionId body{};
    if (allow_clauses && at("|")) {
      body = function_by_clauses(start);
    } else {
      expect("=", allow_clauses ? "or a clause `| ... => ...`" : "and a value");
      body = term();
    }
    return function(parameters, annotated(body, result), start);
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

  ExpressionId function_by_clauses(Location start) {
    Match match{{}, clauses(0)};
    std::vector<BinderId> parameters;
    for (const Pattern& column : match.clauses.front().patterns) {
      parameters.push_back(forest().binders.add({"", column.location, {}}));
      match.scrutinees.push_back(add(Name{"", parameters.back()}, column.location));
    }
    const Location first_clause = forest().binders[parameters.front()].location;
    return function(parameters, add(std::move(match), start), first_clause);
  }

  BinderId binder() {
    const Location start = location();
    std::string text = name("a variable");
    return forest().binders.add({text == "_" ? "" : std::move(text), start, {}});
  }

  std::vector<BinderId> binders() {
    std::vector<BinderId> list;
    while (at(Kind::Name) || at("(")) {
      if (!accept("(")) {
        list.push_back(binder());
        continue;
      }
      const std::size_t first = list.size();
      do list.push_back(binder());
      while (at(Kind::Name));
      expect(":", "and the type of the variables in parentheses");
      const TypeId written = type();
      for (const BinderId id : list | std::views::drop(first)) forest().binders[id].type = written;
      expect(")", "after the type");
    }
    return list;
  }

  /// A `width` of 0 is settled by the first clause.
  std::vector<Clause> clauses(std::size_t width) {
    std::vector<Clause> list;
    expect("|", "and a pattern");
    do {
      std::vector<Pattern> patterns{pattern()};
      while (accept(",")) patterns.push_back(pattern());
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

  Pattern pattern() {
    return nested([&] {
      Pattern result{0, std::nullopt, location()};
      if (at(Kind::Numeral)) {
        result.offset = numeral();
      } else if (at(Kind::Name)) {
        result.rest = binder();
      } else if (accept("succ")) {
        const Pattern inner = pattern();
        result = {inner.offset + 1, inner.rest, result.location};
      } else if (accept("(")) {
        result = pattern();
        expect(")", "to close the pattern");
      } else {
        expected("a pattern");
      }
      while (accept("+")) result.offset += numeral();
      return result;
    });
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
    const std::vector<BinderId> parameters = binders();
    if (parameters.empty()) expected("a variable");
    if (const auto written = annotation()) {
      for (const BinderId id : parameters) {
        if (auto& own = forest().binders[id].type; !own) own = written;
      }
    }
    if (!accept(".")) expect("=>", "after the function's variables");
    return function(parameters, term(), start);
  }

  ExpressionId let(Location start) {
    const Location at_name = location();
    const BinderId variable = binder();
    const ExpressionId value = right_hand_side(at_name, false);
    expect("in", "after the value of `let`");
    return add(Let{variable, value, term()}, start);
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
    return at(Kind::Name) || at(Kind::Numeral) || at("succ") || at("rec") || at("(") || at("match");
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
    if (at(Kind::Name)) return add(Name{name("a term")}, start);
    if (at(Kind::Numeral)) return add(Numeral{numeral()}, start);
    if (accept("succ")) return add(Builtin{core::Primitive::Successor}, start);
    if (accept("rec")) return add(Recursor{}, start);
    if (accept("match")) return match(start);
    if (!accept("(")) expected("a term");
    const ExpressionId inner = term();
    const std::optional<TypeId> written = annotation();
    close(")", "the parenthesis", start);
    return annotated(inner, written);
  }

  ExpressionId match(Location start) {
    std::vector<ExpressionId> scrutinees{term()};
    while (accept(",")) scrutinees.push_back(term());
    expect("with", "after the terms to match");
    std::vector<Clause> list = clauses(scrutinees.size());
    close("end", "the `match`", start);
    return add(Match{std::move(scrutinees), std::move(list)}, start);
  }

  ExpressionId recursor_in_braces(ExpressionId recursor, ExpressionId counter) {
    advance();
    accept("|");
    const std::string_view zero = current().written;
    if (zero != "0" && zero != "z" && zero != "Z") expected("`0`, the first case of `rec`");
    advance();
    expect("=>", "after the pattern");
    const ExpressionId base = term();

    expect("|", "and the `succ` case of `rec`");
    const Location step_start = location();
    if (!at("succ") && current().written != "s") expected("`succ`, the second case of `rec`");
    advance();
    const bool in_parentheses = accept("(");
    const BinderId predecessor = binder();
    if (in_parentheses) expect(")", "after the variable");
    expect("with", "and a name for the previous value");
    const BinderId previous = binder();
    expect("=>", "after the pattern");
    const ExpressionId step = function({predecessor, previous}, term(), step_start);
    expect("}", "to close the cases of `rec`");
    return add(Apply{recursor, {base, step, counter}}, forest().expressions[recursor].location);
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
