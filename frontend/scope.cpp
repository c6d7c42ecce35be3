#include "frontend/scope.hpp"

#include <fmt/format.h>

#include <set>
#include <span>

#include "kernel/visit.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;
using kernel::refuse;

class Resolver {
 public:
  Resolver(Forest& forest, const Scope& globals) : forest_(forest), globals_(globals) {}

  std::vector<Mention> run(DeclarationId id) && {
    kernel::by_cases(
        forest_.declarations[id].body, [&](ExpressionId body) { resolve(body); },
        [&](const DerivationBlock& block) {
          for (const auto& use : block.uses) resolve(use.name);
        });
    return std::move(mentions_);
  }

 private:
  void resolve(ExpressionId id) {
    Expression& expression = forest_.expressions[id];
    kernel::by_cases(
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
        refuse(binder.location, fmt::format("`{}` is bound twice in this clause", binder.name),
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
    if (found == globals_.end()) {
      refuse(location, name.text == "_" ? "`_` binds nothing, so it cannot be used as a term"
                                        : fmt::format("unknown name `{}`", name.text));
    }
    if (found->second.size() > 1) ambiguous(name.text, location, found->second);
    name.referent = found->second.front();
    mentions_.push_back({found->second.front(), location});
  }

  [[noreturn]] void ambiguous(const std::string& name, Location location,
                              const std::vector<DeclarationId>& candidates) {
    std::vector<kernel::Note> notes;
    for (const DeclarationId id : candidates) {
      notes.push_back({forest_.declarations[id].location, "it is defined here"});
    }
    refuse(location, fmt::format("the name `{}` comes from more than one import", name), notes);
  }

  Forest& forest_;
  const Scope& globals_;
  std::unordered_map<std::string_view, std::vector<BinderId>> locals_;
  std::vector<Mention> mentions_;
};

}  // namespace

std::vector<Mention> resolve_names(Forest& forest, DeclarationId id, const Scope& scope) {
  return Resolver(forest, scope).run(id);
}

}  // namespace ctc::frontend
