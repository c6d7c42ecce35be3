#include "frontend/typing/scope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "base/visit.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/typing/data_types.hpp"
#include "frontend/typing/fold_cases.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;

class Resolver {
 public:
  Resolver(Forest& forest, Declaration& declaration, const Surroundings& surroundings)
      : forest_(forest),
        declaration_(declaration),
        surroundings_(surroundings),
        globals_(surroundings.scope.terms) {}

  std::vector<Mention> run() && {
    if (declaration_.health == Health::Broken) return {};
    const bool has_types = resolve_types(forest_, declaration_.named_types, surroundings_);
    if (!has_types) declaration_.health = Health::Broken;
    by_cases(
        declaration_.body, [&](ExpressionId body) { resolve(body); },
        [&](DerivationBlock& block) {
          if (has_types) attempt([&] { settle_sequents(forest_, block); });
          for (const auto& use : block.uses) {
            resolve(use.name);
            if (forest_.as<Name>(use.name) == nullptr)
              report(forest_.expressions[use.name].location,
                     "`use` names a definition; the rules `con` and `size` do the rest");
          }
        });
    return std::move(mentions_);
  }

 private:
  void report(Location location, const std::string& message, std::vector<Note> notes = {}) {
    declaration_.health = Health::Broken;
    surroundings_.refusals.add({Failure::Refused, location, message, std::move(notes)});
  }

  template <class Work>
  void attempt(const Work& work) {
    if (!surroundings_.refusals.attempt(work)) declaration_.health = Health::Broken;
  }

  void resolve(ExpressionId id) {
    Expression& expression = forest_.expressions[id];
    by_cases(
        expression.form, [&](const Name&) { look_up(expression); }, [](const Constructor&) {},
        [](const Size&) {}, [](const Numeral&) {}, [](const Builtin&) {}, [](const Recursor&) {},
        [&](const Apply& apply) {
          resolve(apply.function);
          for (const ExpressionId argument : apply.arguments) resolve(argument);
        },
        [&](const Function& function) { resolve_under({&function.parameter, 1}, function.body); },
        [&](const Let& let) {
          if (const Binder& binder = forest_.binders[let.binder]; names_constructor(binder.name)) {
            return report(
                binder.location,
                fmt::format("`let` cannot define `{}`, which is a constructor", binder.name),
                {{{},
                  fmt::format(
                      "a pattern after `let` needs parentheses, as in `let ({} x) = e in b`",
                      binder.name)}});
          }
          if (let.is_recursive && !declaration_.let_rec) declaration_.let_rec = expression.location;
          resolve_under({&let.binder, let.is_recursive ? 1U : 0U}, let.value);
          resolve_under({&let.binder, 1}, let.body);
        },
        [&](const If& test) {
          for (const auto part : {test.condition, test.if_true, test.if_false}) resolve(part);
        },
        [&](Match& match) {
          for (const ExpressionId scrutinee : match.scrutinees) resolve(scrutinee);
          for (Clause& clause : match.clauses)
            resolve_under(binders_in(clause.patterns), clause.body);
        },
        [&](Fold& fold) {
          resolve(fold.scrutinee);
          for (auto& [pattern, previous, body] : fold.cases)
            resolve_under(binders_in({&pattern, 1}, previous), body);
          if (declaration_.health != Health::Broken)
            attempt([&] { put_cases_in_order(forest_, fold, expression.location); });
        },
        [&](const Measured& measured) {
          for (const ExpressionId norm : measured.norms) resolve(norm);
          resolve(measured.body);
        },
        [&](Annotated& annotated) {
          const auto* variable = std::get_if<TypeVariable>(&forest_.types[annotated.type]);
          annotated.may_mean_cons = variable != nullptr && !locals_[variable->name].empty();
          resolve(annotated.term);
        });
  }

  /// Resolves the constructors of `patterns`, and returns their variables with `more`.
  std::vector<BinderId> binders_in(std::span<Pattern> patterns,
                                   std::span<const BinderId> more = {}) {
    std::vector<BinderId> binders;
    for (Pattern& pattern : patterns) resolve(pattern, binders);
    binders.insert(binders.end(), more.begin(), more.end());
    std::set<std::string_view> names;
    for (const BinderId id : binders) {
      const Binder& binder = forest_.binders[id];
      if (!binder.name.empty() && !names.insert(binder.name).second) {
        report(binder.location, fmt::format("`{}` is bound twice in this clause", binder.name),
               {{{}, "to compare two arguments, name them apart and use `==`"}});
      }
    }
    return binders;
  }

  void resolve(Pattern& pattern, std::vector<BinderId>& binders) {
    if (pattern.matches_anything() && names_constructor(forest_.binders[*pattern.rest].name))
      pattern = {.location = pattern.location, .name = forest_.binders[*pattern.rest].name};
    if (pattern.rest) binders.push_back(*pattern.rest);
    for (Pattern& field : pattern.fields) resolve(field, binders);
    if (pattern.name.empty()) return;
    if (!names_constructor(pattern.name))
      return unknown("constructor", pattern.name, pattern.location);
    attempt([&] {
      pattern.constructor = std::get<Constructor>(
          sole_meaning(globals_.at(pattern.name), pattern.name, pattern.location));
      const std::size_t wanted = pattern.constructor->declared().fields.size();
      if (pattern.fields.size() == wanted) return;
      refuse(pattern.location,
             fmt::format("`{}` has {} {}, but this pattern gives it {}", pattern.name, wanted,
                         wanted == 1 ? "field" : "fields", pattern.fields.size()));
    });
  }

  [[nodiscard]] bool names_constructor(const std::string& name) const {
    const auto found = globals_.find(name);
    return found != globals_.end() && std::ranges::any_of(found->second, [](const auto& offer) {
             return std::holds_alternative<Constructor>(offer.meaning);
           });
  }

  void resolve_under(std::span<const BinderId> binders, ExpressionId body) {
    for (const BinderId id : binders) locals_[forest_.binders[id].name].push_back(id);
    resolve(body);
    for (const BinderId id : binders) locals_[forest_.binders[id].name].pop_back();
  }

  void look_up(Expression& expression) {
    auto& name = std::get<Name>(expression.form);
    if (!std::holds_alternative<std::monostate>(name.referent)) return;
    if (const auto bound = locals_.find(name.text);
        bound != locals_.end() && !bound->second.empty()) {
      name.referent = bound->second.back();
      return;
    }
    const auto found = globals_.find(name.text);
    if (found == globals_.end()) return unknown("name", name.text, expression.location);
    attempt([&] {
      by_cases(
          sole_meaning(found->second, name.text, expression.location),
          [&](DeclarationId id) {
            name.referent = id;
            mentions_.push_back({id, expression.location});
          },
          [&](auto form) { expression.form = form; });
    });
  }

  void unknown(std::string_view what, const std::string& name, Location location) {
    declaration_.health = Health::Broken;
    if (surroundings_.unread_names.contains(name) || surroundings_.refusals.is_full() ||
        !reported_.insert(name).second)
      return;
    if (name == "_") return report(location, "`_` binds nothing, so it cannot be used as a term");
    std::vector<std::string_view> candidates{"succ", "rec"};
    for (const auto& [global, declarations] : globals_) candidates.emplace_back(global);
    for (const auto& [local, binders] : locals_) {
      if (!binders.empty()) candidates.push_back(local);
    }
    std::vector<Note> notes;
    for (const auto& hint : {hint_at_our_spelling(name), hint_at_near_name(name, candidates)}) {
      if (hint) notes.push_back({{}, *hint});
    }
    report(location, fmt::format("unknown {} `{}`", what, name), notes);
  }

  Forest& forest_;
  Declaration& declaration_;
  const Surroundings& surroundings_;
  const Names<Meaning>& globals_;
  std::set<std::string> reported_;
  std::unordered_map<std::string_view, std::vector<BinderId>> locals_;
  std::vector<Mention> mentions_;
};

}  // namespace

Error defined_twice(const std::string& name, Location second, Location first) {
  return {Failure::Refused,
          second,
          fmt::format("`{}` is defined twice", name),
          {{first, "it is first defined here"}}};
}

std::vector<Mention> resolve_names(Forest& forest, DeclarationId id,
                                   const Surroundings& surroundings) {
  return Resolver(forest, forest.declarations[id], surroundings).run();
}

}  // namespace ctc::frontend
