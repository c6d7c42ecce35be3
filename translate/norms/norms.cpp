#include "translate/norms/norms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>
#include <ranges>
#include <set>
#include <utility>

#include "base/refusals.hpp"
#include "kernel/progress/progress.hpp"
#include "translate/explain/bad_loops.hpp"
#include "translate/norms/contracts.hpp"
#include "translate/norms/exposure.hpp"
#include "translate/norms/repetition.hpp"
#include "translate/norms/wording.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Members = std::vector<DefinitionId>;

std::vector<std::vector<StepId>> bad_loops_of(const Derivation& derivation,
                                              const Standard& standard) {
  Budget budget("progress is undecided: the search", standard.budget);
  return find_bad_loops(derivation, budget);
}

/// A definition on a loop, unless that is inside a derivation block.
std::optional<DefinitionId> definition_on(const Evidence& evidence,
                                          const std::vector<StepId>& loop) {
  const auto link =
      std::ranges::find_if(loop, [&](StepId id) { return evidence.links.contains(id); });
  return link != loop.end() ? std::optional(evidence.links.at(*link).caller) : std::nullopt;
}

/// The positions in `groups` of those that do not progress.
std::set<std::uint32_t> failing_groups(const Program& program, const Components& groups,
                                       const Standard& standard) {
  const Evidence evidence = derive(program, System::CT, standard.budget);
  std::set<std::uint32_t> failing;
  for (const auto& loop : bad_loops_of(evidence.derivation, standard)) {
    if (const auto id = definition_on(evidence, loop))
      failing.insert(groups.of_node[index_of(*id)]);
  }
  return failing;
}

/// A suggestion cannot be used if it calls what is itself in doubt.
void drop_doubtful_suggestions(Program& program, const Components& groups,
                               const std::set<std::uint32_t>& failing) {
  std::vector<bool> is_doubtful;
  const auto doubts = [&](DefinitionId id) {
    const std::uint32_t group = groups.of_node[index_of(id)];
    return group < is_doubtful.size() && is_doubtful[group];
  };
  for (const Component& group : groups.in_order) {
    is_doubtful.push_back(failing.contains(static_cast<std::uint32_t>(is_doubtful.size())) ||
                          std::ranges::any_of(group.nodes, [&](std::uint32_t node) {
                            return std::ranges::any_of(mentions_in(program, DefinitionId{node}),
                                                       doubts);
                          }));
  }
  for (auto& [id, norms] : program.suggested_norms) {
    std::erase_if(norms, [&](TermId norm) {
      return std::ranges::any_of(subterms_of(program, norm), [&](TermId part) {
        const auto* global = program.as<Global>(part);
        return global != nullptr &&
               (doubts(global->definition) || program.definitions[global->definition].is_local);
      });
    });
  }
}

class NormSearch {
 public:
  NormSearch(const Program& program, const Standard& standard)
      : program_(program),
        standard_(standard),
        budget_(fresh_budget()),
        reasoner_(program, budget_),
        contracts_(reasoner_, solver_) {}

  Acceptance run(const std::set<std::uint32_t>& failing, Preconditions kept) {
    for (const std::uint32_t group : failing) search(group);
    // Checking repeats only the searches that succeeded, so it needs no limit of its own.
    budget_ = Budget("checking norms", std::numeric_limits<std::uint64_t>::max());
    std::optional<Program> ghosted = checked();
    if (!ghosted)
      throw Error(Failure::Limit, {},
                  "progress is undecided: the solver did not find again a proof about a norm");
    try {
      LevelTable levels = verify(*ghosted, standard_, refusal_of_loop);
      if (kept == Preconditions::Needed) drop_needless_preconditions();
      return {std::move(levels), account_for(std::move(*ghosted))};
    } catch (const Error& error) {
      if (error.failure == Failure::Refused) refuse_what_is_left();
      throw;
    }
  }

 private:
  struct Attempted {
    Members members;
    Descent descent{.outermost = std::nullopt,
                    .unexplained = std::numeric_limits<std::size_t>::max()};
    bool is_cut_short = false;
  };

  [[nodiscard]] Budget fresh_budget() const {
    return Budget("the search for norms", standard_.budget);
  }

  std::optional<Program> checked() {
    return with_ghosts(reasoner_, evidence_, [&](const FactList& facts) {
      return decide(reasoner_.symbols.facts, facts, solver_).refutation;
    });
  }

  bool drop_if_needless(std::vector<TermId>& claims, std::size_t index) {
    const std::vector<TermId> all = claims;
    claims.erase(claims.begin() + static_cast<std::ptrdiff_t>(index));
    try {
      if (checked()) return true;
    } catch (const Error&) {
      // Past the budget the rest are kept.
      budget_ = Budget("checking norms", 0);
    }
    claims = all;
    return false;
  }

  void drop_needless_preconditions() {
    budget_ = fresh_budget();
    std::vector<DefinitionId> owners;
    std::ranges::copy(reasoner_.contracts() | std::views::keys, std::back_inserter(owners));
    // One may be needed only to prove another.
    for (bool are_fewer = true; std::exchange(are_fewer, false);) {
      for (const DefinitionId id : owners) {
        std::vector<TermId>& claims = reasoner_.contract_of(id).preconditions;
        for (std::size_t index = claims.size(); index-- > 0;)
          are_fewer = drop_if_needless(claims, index) || are_fewer;
      }
    }
  }

  void search(std::uint32_t group) {
    Attempted& attempted = attempts_[group];
    for (const std::uint32_t node : reasoner_.groups().in_order[group].nodes)
      attempted.members.push_back(DefinitionId{node});
    budget_ = fresh_budget();
    try {
      try_harder_and_harder(attempted);
    } catch (const Error&) {
      attempted.is_cut_short = true;
    }
    add_evidence(attempted.descent, evidence_);
  }

  void try_harder_and_harder(Attempted& attempted) {
    constexpr std::array plain{Family::NoLarger};
    constexpr std::array all{Family::NoLarger,   Family::Shared,    Family::Smaller,
                             Family::Sums,       Family::NoSmaller, Family::NearlyAsBig,
                             Family::Comparisons};
    const Members& members = attempted.members;
    const auto succeeds = [&](Detail detail, unsigned unfolding) {
      Descent descent = find_descent(reasoner_, members, detail, unfolding, solver_);
      if (descent.unexplained <= attempted.descent.unexplained)
        attempted.descent = std::move(descent);
      return attempted.descent.unexplained == 0;
    };
    if (succeeds(Detail::Coarse, 0)) return;
    const bool has_bounds = contracts_.find_bounds(members, plain, Detail::Coarse);
    if ((contracts_.find_preconditions(members) || has_bounds) && succeeds(Detail::Coarse, 0))
      return;
    if (contracts_.find_bounds(members, all, Detail::Coarse) && succeeds(Detail::Coarse, 0)) return;
    if (succeeds(Detail::Coarse, 1) || succeeds(Detail::Coarse, 2)) return;
    contracts_.find_bounds(members, plain, Detail::Fine);
    succeeds(Detail::Fine, 0);
  }

  ByNorms account_for(Program ghosted) {
    ByNorms result{program_, std::move(ghosted), {}};
    for (const auto& [id, ranking] : evidence_.rankings)
      result.with_ghosts.definitions[id].comment = summary_of(reasoner_, id, ranking);
    for (const auto& [group, attempted] : attempts_)
      result.groups.push_back({attempted.members, reasons_for(reasoner_, attempted.descent)});
    result.argument = {.program = reasoner_.program,
                       .evidence = evidence_,
                       .contracts = reasoner_.contracts(),
                       .loops = reasoner_.loops(),
                       .gauges = reasoner_.gauges()};
    return result;
  }

  /// Words the loops that no norm falls on, as they are in the source.
  void refuse_what_is_left() {
    std::set<std::pair<DefinitionId, Location>> falling;
    std::set<std::pair<DefinitionId, Location>> doubtful;
    for (const auto& [id, ranking] : evidence_.rankings) {
      for (const auto& [term, arcs] : ranking.calls)
        (std::ranges::any_of(arcs, &Arc::strict) ? falling : doubtful)
            .emplace(id, program_.terms[term].location);
    }
    const Evidence evidence = derive(program_, System::CT, standard_.budget);
    Derivation rest = evidence.derivation;
    for (const auto& [step, link] : evidence.links) {
      const std::pair call{link.caller, evidence.program.terms[link.written].location};
      if (falling.contains(call) && !doubtful.contains(call)) rest[step].premisses.clear();
    }
    Refusals refusals;
    for (const auto& loop : bad_loops_of(rest, standard_)) {
      if (refusals.is_full()) break;
      const auto id = definition_on(evidence, loop);
      refusals.add(id ? refusal_after_norms(evidence, loop, notes_on(*id))
                      : refusal_of_loop(evidence, loop));
    }
    refusals.stop_if_any();
  }

  std::vector<Note> notes_on(DefinitionId id) {
    const Attempted& attempted = attempts_[reasoner_.groups().of_node[index_of(id)]];
    std::vector<Note> notes;
    for (const Shortfall& shortfall : attempted.descent.shortfalls | std::views::take(3))
      notes.push_back(note_on(reasoner_, shortfall));
    if (const auto repetition = find_repetition(program_, id)) {
      notes.push_back({{},
                       fmt::format("`{0}` {1} `{0}`, so the program loops", repetition->call,
                                   repetition->is_direct ? "calls" : "leads to a call of")});
    } else if (attempted.is_cut_short) {
      notes.push_back(
          {{},
           fmt::format("the search for norms passed its limit of {} steps; --budget raises it",
                       standard_.budget)});
    } else {
      notes.push_back(
          {{}, "no norm was found to fall; if there is one, suggest it with `{measure …}`"});
    }
    return notes;
  }

  const Program& program_;
  const Standard& standard_;
  Budget budget_;
  Solver solver_{budget_};
  Reasoner reasoner_;
  ContractSearch contracts_;
  NormEvidence evidence_;
  std::map<std::uint32_t, Attempted> attempts_;
};

}  // namespace

Acceptance verify_with_norms(const Program& program, const Standard& standard, Preconditions kept) {
  try {
    return {verify(program, standard, refusal_of_loop)};
  } catch (const Error& error) {
    if (error.failure != Failure::Refused || error.loop.empty()) throw;
  }
  Program exposed = program;
  Copied copied;
  Components groups = components_of(program);
  std::set<std::uint32_t> failing = failing_groups(program, groups, standard);
  for (const auto expose : {expose_calls, expose_builders}) {
    bool has_changed = false;
    for (const std::uint32_t group : failing) {
      Budget budget("following calls", standard.budget);
      has_changed = expose(exposed, groups, groups.in_order[group], copied, budget) || has_changed;
    }
    if (!has_changed) continue;
    groups = components_of(exposed);
    failing = failing_groups(exposed, groups, standard);
  }
  drop_doubtful_suggestions(exposed, groups, failing);
  Acceptance acceptance = NormSearch(exposed, standard).run(failing, kept);
  NormArgument& argument = acceptance.by_norms.value().argument;
  argument.copied = std::move(copied);
  for (const DefinitionId id : program.definitions.ids()) {
    const TermId body = program.definitions[id].body;
    if (body != exposed.definitions[id].body) argument.written[id] = body;
  }
  return acceptance;
}

std::vector<Reason> explain_with_norms(Program program, const ByNorms& by_norms,
                                       std::uint64_t budget) {
  const std::vector<DefinitionId> reachable = reachable_definitions(program);
  const std::set<DefinitionId> reached(reachable.begin(), reachable.end());
  // In source order; the copies of a schema are explained once.
  std::map<Location, const ByNorms::Group*> in_order;
  for (const ByNorms::Group& group : by_norms.groups) {
    if (!reached.contains(group.members.front())) continue;
    in_order.emplace(program.definitions[group.members.front()].location, &group);
    for (const DefinitionId member : group.members)
      std::ranges::copy(mentions_in(program, member), std::back_inserter(program.exports));
    for (const DefinitionId member : group.members) program.make_constant(member);
  }
  std::vector<Reason> lines = explain(program, budget);
  for (const auto& [location, group] : in_order) {
    std::vector<std::string> names;
    for (const DefinitionId member : group->members)
      names.push_back(program.definitions[member].name);
    lines.push_back({0, fmt::format("{} {}:", fmt::join(names, ", "),
                                    names.size() == 1 ? "terminates" : "terminate")});
    lines.insert(lines.end(), group->reasons.begin(), group->reasons.end());
  }
  return lines;
}

}  // namespace ctc::translate
