#include "translate/norms/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/substitution.hpp"
#include "translate/norms/phrases.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

std::string over_parameters(const Reasoner& reasoner, DefinitionId id, TermId term) {
  Phrases phrases(reasoner.program, &reasoner);
  phrases.name_parameters(id);
  return phrases.of(term);
}

/// Such as "`a % b < b` where `b != 0`".
std::string fall_at(Reasoner& reasoner, const RecursiveCall& call, TermId before, TermId after) {
  Program& program = reasoner.program;
  const TermId passed = substituted(program, after, program.definitions[call.callee].parameters,
                                    spine_of(program, call.term).arguments);
  const TermId fact = program.operation(Primitive::Less, {passed, before});
  Phrases phrases(program, &reasoner);
  phrases.name_parameters(call.caller);
  phrases.go_to(program.definitions[call.caller].body, call.term);
  const std::vector<std::string> guards = phrases.guards_on(fact);
  return fmt::format(
      "`{}`{}", phrases.of(fact),
      guards.empty() ? "" : fmt::format(" where `{}`", fmt::join(guards, "` and `")));
}

/// It is said of the definition that the `rec` is all of, if there is one.
std::string bound_on_recursor(Reasoner& reasoner, DefinitionId loop, TermId claim) {
  Program& program = reasoner.program;
  const Location place = program.definitions[loop].location;
  const auto ids = program.definitions.ids();
  const auto owner = std::ranges::find_if(ids, [&](DefinitionId id) {
    const Definition& definition = program.definitions[id];
    return reasoner.is_original(id) && !definition.derivation &&
           std::ranges::any_of(subterms_of(program, definition.body),
                               [&](TermId term) { return program.terms[term].location == place; });
  });
  const Contract& contract = reasoner.contracts().at(loop);
  if (owner == ids.end()) return "a bound on a `rec`, by induction";
  const Definition& definition = program.definitions[*owner];
  const bool is_whole = program.terms[definition.body].location == place &&
                        program.as<Apply>(definition.body) == nullptr &&
                        definition.type.arity() == definition.parameters.size();
  const TermId result =
      is_whole ? program.call(*owner, program.locals(definition.parameters))
               : program.local(program.fresh(program.type_of(contract.result), "result"));
  return fmt::format(
      "`{}`{}, by induction",
      over_parameters(reasoner, loop,
                      substituted(program, claim, {&contract.result, 1}, {&result, 1})),
      is_whole ? "" : fmt::format(" for the `rec` in `{}`", definition.name));
}

std::string claim_in_words(Reasoner& reasoner, const UsedClaim& used) {
  Program& program = reasoner.program;
  const auto [id, claim] = used;
  const Contract& contract = reasoner.contracts().at(id);
  const std::string& name = program.definitions[id].name;
  if (std::ranges::count(contract.preconditions, claim) > 0)
    return fmt::format("`{}` at every call of `{}`", over_parameters(reasoner, id, claim), name);
  if (!reasoner.is_original(id)) return bound_on_recursor(reasoner, id, claim);
  const TermId call = program.call(id, program.locals(contract.arguments));
  return fmt::format(
      "`{}`, by induction",
      over_parameters(reasoner, id,
                      substituted(program, claim, {&contract.result, 1}, {&call, 1})));
}

void add_reasons(Reasoner& reasoner, const Stage& stage, unsigned depth,
                 std::vector<Reason>& lines) {
  const Program& program = reasoner.program;
  const auto route = [&](const RecursiveCall& call) {
    if (stage.norms.size() == 1) return std::string();
    return fmt::format("from {} to {}, ", program.definitions[call.caller].name,
                       program.definitions[call.callee].name);
  };
  std::set<std::pair<Location, std::string>> said;
  std::vector<RecursiveCall> in_order = stage.falling;
  std::ranges::sort(in_order, {}, [&](const RecursiveCall& call) {
    return std::pair{program.terms[call.term].location, call.term};
  });
  for (const RecursiveCall& call : in_order) {
    const TermId norm = stage.norms.at(call.caller);
    const Reason line{depth,
                      fmt::format("{}`{}` falls, since {}", route(call),
                                  over_parameters(reasoner, call.caller, norm),
                                  fall_at(reasoner, call, norm, stage.norms.at(call.callee))),
                      program.terms[call.term].location};
    // A clause that fits several cases was copied for each.
    if (!said.emplace(line.location, line.text).second) continue;
    lines.push_back(line);
    for (const UsedClaim& claim : call.claims)
      lines.push_back({depth + 1, "given " + claim_in_words(reasoner, claim)});
  }
  if (stage.steady.empty()) return;
  lines.push_back(
      {depth, stage.inner.empty()
                  ? "on the other calls it does not grow, and they make no loop of their own"
                  : "on the other calls it does not grow, and"});
  for (const Stage& inner : stage.inner) add_reasons(reasoner, inner, depth + 1, lines);
}

}  // namespace

std::vector<Reason> reasons_for(Reasoner& reasoner, const Descent& descent) {
  std::vector<Reason> lines;
  add_reasons(reasoner, *descent.outermost, 1, lines);
  if (descent.unexplained > 0)
    lines.push_back({1, "the loops that are left progress by their own threads"});
  return lines;
}

std::string summary_of(const Reasoner& reasoner, DefinitionId id, const Ranking& ranking) {
  std::vector<std::string> norms;
  for (const TermId norm : ranking.norms) norms.push_back(over_parameters(reasoner, id, norm));
  return fmt::format("The measure of {}: {}.", reasoner.program.definitions[id].name,
                     fmt::join(norms, ", then "));
}

Note note_on(Reasoner& reasoner, const Shortfall& shortfall) {
  const auto& [call, before, after, values] = shortfall;
  Phrases phrases(reasoner.program);
  phrases.name_parameters(call.caller);
  std::vector<std::string> equations;
  for (const auto& [parameter, value] : values)
    equations.push_back(fmt::format("{} = {}", phrases.name_of(parameter), value.get_str()));
  return {reasoner.program.terms[call.term].location,
          fmt::format("for `{}` to fall, the missing fact is {}{}",
                      over_parameters(reasoner, call.caller, before),
                      fall_at(reasoner, call, before, after),
                      equations.empty() ? ""
                                        : fmt::format("; nothing known rules out {}",
                                                      fmt::join(equations, ", ")))};
}

}  // namespace ctc::translate
