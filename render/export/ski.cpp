#include "render/export/ski.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>

#include "base/text/layout.hpp"
#include "base/visit.hpp"
#include "core/traversal.hpp"

namespace ctc::render {
namespace {

using namespace core;

constexpr std::string_view basis =
    "def S' (f : a -> b -> c) (g : a -> b) (x : a) : c = f x (g x)\n"
    "def K (x : a) (y : b) : a = x\n\n"
    "def I : a -> a = S' K K\n";

/// Above this a numeral is built by doubling.
constexpr unsigned largest_unary = 8;

/// Applicative terms. A variable is its depth among the binders, so the deepest is the one to
/// abstract next, and a term need only know the deepest in it.
class Combinations {
 public:
  enum class Id : std::uint32_t {};

  explicit Combinations(Budget& budget) : budget_(budget) {}

  Id constant(std::string name) { return add({.name = std::move(name)}); }
  Id variable(std::size_t depth) { return add({.deepest = depth}); }

  Id apply(Id function, Id argument) {
    return add({.parts = std::pair{function, argument},
                .deepest = std::max(terms_[function].deepest, terms_[argument].deepest)});
  }

  Id abstract(std::size_t depth, Id body) {
    const Combination& term = terms_[body];
    if (term.deepest < depth) return apply(constant("K"), body);
    if (!term.parts) return constant("I");
    const auto [function, argument] = *term.parts;
    if (terms_[function].deepest < depth && !terms_[argument].parts) return function;
    const Id first = apply(constant("S'"), abstract(depth, function));
    return apply(first, abstract(depth, argument));
  }

  void print(Id id, text::Layout& out, bool is_argument = false) const {
    const Combination& term = terms_[id];
    if (!term.parts) return out.text(term.name);
    if (is_argument) out.text("(");
    print(term.parts->first, out);
    out.group([&] {
      out.indented([&] {
        out.space_or_break();
        print(term.parts->second, out, true);
      });
    });
    if (is_argument) out.text(")");
  }

 private:
  struct Combination {
    std::string name{};
    std::optional<std::pair<Id, Id>> parts{};
    std::size_t deepest = 0;  ///< 0 if it is closed.
  };

  Id add(Combination term) {
    budget_.spend();
    return terms_.add(std::move(term));
  }

  Budget& budget_;
  Store<Id, Combination> terms_;
};

class SkiWriter {
 public:
  SkiWriter(const Program& primitives, const text::UniqueNames::Predicate& is_keyword,
            Budget& budget)
      : primitives_(primitives), terms_(budget), names_(is_keyword) {
    for (const char* name : {"S'", "K", "I"}) names_.reserve(name);
  }

  std::string write(const Program& program) && {
    const std::vector<DefinitionId> order = reachable_definitions(program);
    globals_[{&program, program.entry}] = names_.claim(program.definitions[program.entry].name);
    names_.reserve("main");  // It would take over as the entry.
    for (const DefinitionId id : order) {
      if (id != program.entry)
        globals_[{&program, id}] = names_.claim(program.definitions[id].name);
    }
    for (const DefinitionId id : order) define(program, id);
    return std::move(source_);
  }

 private:
  using Id = Combinations::Id;
  using Scope = std::map<VariableId, std::size_t>;

  /// What a term is read in.
  struct Place {
    const Program& program;
    Scope scope{};
  };

  void define(const Program& program, DefinitionId id) {
    const Definition& definition = program.definitions[id];
    Place place{program};
    const Id body = under(place, definition.parameters, definition.body);
    text::Layout out;
    out.text(fmt::format("def {} : {} =", globals_.at({&program, id}), to_string(definition.type)));
    out.group([&] {
      out.indented([&] {
        out.space_or_break();
        terms_.print(body, out);
      });
    });
    source_ += "\n" + out.render() + "\n";
  }

  Id primitive(Primitive operation) {
    if (operation == Primitive::Successor) return terms_.constant("succ");
    const auto found =
        std::ranges::find(primitives_.definitions, name_of(operation), &Definition::name);
    const DefinitionId id{static_cast<std::uint32_t>(found - primitives_.definitions.begin())};
    if (!globals_.contains({&primitives_, id})) {
      globals_[{&primitives_, id}] = names_.claim(found->name);
      define(primitives_, id);
    }
    return terms_.constant(globals_.at({&primitives_, id}));
  }

  Id numeral(const mpz_class& value) {
    if (value == 0) return terms_.constant("0");
    if (value <= largest_unary || value % 2 != 0)
      return applied(terms_.constant("succ"), {numeral(value - 1)});
    if (doubling_.empty()) {
      doubling_ = names_.claim("double");
      source_ += fmt::format("\ndef {} : N -> N = rec 0 (K (S' (K succ) succ))\n", doubling_);
    }
    return applied(terms_.constant(doubling_), {numeral(value / 2)});
  }

  Id applied(Id function, std::initializer_list<Id> arguments) {
    for (const Id argument : arguments) function = terms_.apply(function, argument);
    return function;
  }

  Id applied(Place& place, Id function, std::span<const TermId> arguments) {
    for (const TermId argument : arguments)
      function = terms_.apply(function, convert(place, argument));
    return function;
  }

  Id under(Place& place, std::span<const VariableId> variables, TermId body) {
    for (const VariableId variable : variables)
      place.scope.emplace(variable, place.scope.size() + 1);
    Id result = convert(place, body);
    for (const VariableId variable : std::views::reverse(variables))
      result = terms_.abstract(place.scope.extract(variable).mapped(), result);
    return result;
  }

  /// `fun n a f x1 ... xk => rec (a x1 ... xk) (fun _ _ => f (pred n) x1 ... xk) n`. A `match` does
  /// not count towards the level but a `rec` does, so this one is at N. What does not depend on the
  /// x's is still computed once.
  Id match_on_functions(std::size_t arity) {
    const Id keep = terms_.constant("K");
    const Id share = terms_.constant("S'");
    const Id recursor = terms_.constant("rec");
    const Id number = terms_.variable(1);

    // `fun a b => if n then b else a`, at N and then at one more argument each time.
    const Id step = terms_.apply(keep, terms_.apply(keep, terms_.variable(3)));
    Id choice = terms_.abstract(
        2, terms_.abstract(3, applied(recursor, {terms_.variable(2), step, number})));
    for (std::size_t count = 0; count < arity; ++count) {
      choice = applied(
          share, {terms_.apply(keep, share), terms_.apply(share, terms_.apply(keep, choice))});
    }

    const Id predecessor = applied(recursor, {terms_.constant("0"), keep, number});
    const Id body =
        applied(choice, {terms_.variable(2), terms_.apply(terms_.variable(3), predecessor)});
    return terms_.abstract(1, terms_.abstract(2, terms_.abstract(3, body)));
  }

  Id convert(Place& place, TermId term) {
    return by_cases(
        place.program.terms[term].form,
        [](const auto&) -> Id {
          throw std::logic_error("data must be encoded before bracket abstraction");
        },
        [&](const Local& local) { return terms_.variable(place.scope.at(local.variable)); },
        [&](const Global& global) {
          return terms_.constant(globals_.at({&place.program, global.definition}));
        },
        [&](const Numeral& form) { return numeral(form.value); },
        [&](const Operation& form) {
          return applied(place, primitive(form.primitive), form.operands);
        },
        [&](const Apply& form) {
          return applied(place, convert(place, form.function), form.arguments);
        },
        [&](const Lambda& form) { return under(place, {&form.parameter, 1}, form.body); },
        [&](const Let& form) {
          return applied(place, under(place, {&form.variable, 1}, form.body), {&form.value, 1});
        },
        [&](const Match& form) {
          if (const Type type = place.program.type_of(term); type.is_function()) {
            return applied(match_on_functions(type.arity()),
                           {convert(place, form.scrutinee), convert(place, form.if_zero),
                            under(place, {&form.predecessor, 1}, form.if_successor)});
          }
          // The step drops the previous value.
          const Id keep = terms_.constant("K");
          const Id step = applied(
              terms_.constant("S'"),
              {terms_.apply(keep, keep), under(place, {&form.predecessor, 1}, form.if_successor)});
          return applied(terms_.constant("rec"),
                         {convert(place, form.if_zero), step, convert(place, form.scrutinee)});
        },
        [&](const Rec& form) {
          return applied(terms_.constant("rec"),
                         {convert(place, form.base),
                          under(place, std::array{form.predecessor, form.previous}, form.step),
                          convert(place, form.counter)});
        });
  }

  const Program& primitives_;
  Combinations terms_;
  text::UniqueNames names_;
  std::map<std::pair<const Program*, DefinitionId>, std::string> globals_;
  std::string doubling_;
  std::string source_{basis};
};

}  // namespace

std::string to_ski(const Program& program, const Program& primitives,
                   const text::UniqueNames::Predicate& is_keyword, Budget& budget) {
  return SkiWriter(primitives, is_keyword, budget).write(program);
}

}  // namespace ctc::render
