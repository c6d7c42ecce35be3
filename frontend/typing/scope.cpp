#include "frontend/typing/scope.hpp"

#include <fmt/format.h>

#include <set>
#include <span>

#include "base/visit.hpp"
#include "frontend/syntax/hints.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;

class Resolver {
 public:
  Resolver(Forest& forest, Declaration& declaration, const Surroundings& surroundings)
      : forest_(forest),
        declaration_(declaration),
        surroundings_(surroundings),
        globals_(surroundings.scope) {}

  std::vector<Mention> run() && {
    if (declaration_.health == Health::Broken) return {};
    by_cases(
        declaration_.body, [&](ExpressionId body) { resolve(body); },
        [&](const DerivationBlock& block) {
          for (const auto& use : block.uses) resolve(use.name);
        });
    return std::move(mentions_);
  }

 private:
  void report(Location location, const std::string& message, std::vector<Note> notes = {}) {
    declaration_.health = Health::Broken;
    surroundings_.refusals.add({Failure::Refused, location, message, std::move(notes)});
  }

  void resolve(ExpressionId id) {
    Expression& expression = forest_.expressions[id];
    by_cases(
        expression.form, [&](Name& name) { look_up(name, expression.location); },
        [](const Numeral&) {}, [](const Builtin&) {}, [](const Recursor&) {},
        [&](const Apply& apply) {
          resolve(apply.function);
          for (const ExpressionId argument : apply.arguments) resolve(argument);
        },
        [&](const Function& function) { resolve_under({&function.parameter, 1}, function.body); },
        [&](const Let& let) {
          resolve(let.value);
          resolve_under({&let.binder, 1}, let.body);
        },
        [&](const If& test) {
          for (const auto part : {test.condition, test.if_true, test.if_false}) resolve(part);
        },
        [&](const Match& match) {
          for (const ExpressionId scrutinee : match.scrutinees) resolve(scrutinee);
          for (const Clause& clause : match.clauses) resolve_under(binders_of(clause), clause.body);
        },
        [&](const Annotated& annotated) { resolve(annotated.term); });
  }

  std::vector<BinderId> binders_of(const Clause& clause) {
    std::vector<BinderId> binders;
    std::set<std::string_view> names;
    for (const Pattern& pattern : clause.patterns) {
      if (!pattern.rest) continue;
      const Binder& binder = forest_.binders[binders.emplace_back(*pattern.rest)];
      if (!binder.name.empty() && !names.insert(binder.name).second) {
        report(binder.location, fmt::format("`{}` is bound twice in this clause", binder.name),
               {{{}, "to compare two arguments, name them apart and use `==`"}});
      }
    }
    return binders;
  }

  void resolve_under(std::span<const BinderId> binders, ExpressionId body) {
    for (const BinderId id : binders) locals_[forest_.binders[id].name].push_back(id);
    resolve(body);
    for (const BinderId id : binders) locals_[forest_.binders[id].name].pop_back();
  }

  void look_up(Name& name, Location location) {
    if (!std::holds_alternative<std::monostate>(name.referent)) return;
    if (const auto& bound = locals_[name.text]; !bound.empty()) {
      name.referent = bound.back();
      return;
    }
    const auto found = globals_.find(name.text);
    if (found == globals_.end()) return unknown(name.text, location);
    if (found->second.size() > 1) return ambiguous(name.text, location, found->second);
    name.referent = found->second.front();
    mentions_.push_back({found->second.front(), location});
  }

  void unknown(const std::string& name, Location location) {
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
    report(location, fmt::format("unknown name `{}`", name), notes);
  }

  void ambiguous(const std::string& name, Location location,
                 const std::vector<DeclarationId>& candidates) {
    std::vector<Note> notes;
    for (const DeclarationId id : candidates) {
      notes.push_back({forest_.declarations[id].location, "it is defined here"});
    }
    report(location, fmt::format("the name `{}` comes from more than one import", name), notes);
  }

  Forest& forest_;
  Declaration& declaration_;
  const Surroundings& surroundings_;
  const Scope& globals_;
  std::set<std::string> reported_;
  std::unordered_map<std::string_view, std::vector<BinderId>> locals_;
  std::vector<Mention> mentions_;
};

}  // namespace

std::vector<Mention> resolve_names(Forest& forest, DeclarationId id,
                                   const Surroundings& surroundings) {
  return Resolver(forest, forest.declarations[id], surroundings).run();
}

}  // namespace ctc::frontend
