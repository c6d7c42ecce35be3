#include "translate/norms/descent.hpp"

#include <algorithm>
#include <deque>
#include <ranges>
#include <utility>

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Calls = std::vector<CallArcs*>;
using Choice = std::map<DefinitionId, TermId>;

RecursiveCall record_of(const CallArcs& call) {
  return {call.caller(), call.callee(), call.term()};
}

std::vector<Calls> cycles_in(const Calls& calls) {
  CallGraph graph;
  for (const CallArcs* call : calls)
    graph.add({index_of(call->caller()), index_of(call->callee()), {}});
  std::vector<Calls> cycles;
  for (CallSet cycle : cycles_of(graph)) {
    std::ranges::sort(cycle);
    Calls& members = cycles.emplace_back();
    for (const CallId id : cycle) members.push_back(calls[index_of(id)]);
  }
  return cycles;
}

/// Chooses a norm for each member of a cycle, by backtracking.
class NormChooser {
 public:
  NormChooser(const Calls& cycle, const std::map<DefinitionId, Candidates>& candidates)
      : cycle_(cycle), candidates_(candidates) {
    for (CallArcs* call : cycle) {
      calls_at_[call->caller()].push_back(call);
      if (call->callee() != call->caller()) calls_at_[call->callee()].push_back(call);
    }
  }

  /// One norm that falls everywhere says most, and of those a simple one.
  std::optional<Choice> best() {
    if (choose(nullptr, true) || choose(nullptr, false)) return chosen_;
    for (const bool is_simple : {true, false}) {
      if (cycle_.size() > 1 &&
          std::ranges::any_of(cycle_, [&](CallArcs* call) { return choose(call, is_simple); }))
        return chosen_;
    }
    return std::nullopt;
  }

 private:
  /// With no `falling`, all must fall.
  bool choose(CallArcs* falling, bool is_simple) {
    falling_ = falling;
    is_simple_ = is_simple;
    chosen_.clear();
    // Each member comes next to an earlier one, so that a bad choice shows soon.
    const CallArcs& first = falling != nullptr ? *falling : *cycle_.front();
    order_ = {first.caller()};
    std::set<DefinitionId> seen{first.caller()};
    if (seen.insert(first.callee()).second) order_.push_back(first.callee());
    for (std::size_t next = 0; next < order_.size(); ++next) {
      for (const CallArcs* call : calls_at_[order_[next]]) {
        for (const DefinitionId end : {call->callee(), call->caller()}) {
          if (seen.insert(end).second) order_.push_back(end);
        }
      }
    }
    return extend();
  }

  bool extend() {
    if (chosen_.size() == order_.size()) return true;
    const DefinitionId member = order_[chosen_.size()];
    const Candidates& own = candidates_.at(member);
    const auto fits = [&](CallArcs* call) {
      return !chosen_.contains(call->caller()) || !chosen_.contains(call->callee()) ||
             call->holds(chosen_[call->caller()], chosen_[call->callee()],
                         falling_ == nullptr || call == falling_);
    };
    for (const TermId norm :
         own.norms | std::views::take(is_simple_ ? own.simple : own.norms.size())) {
      chosen_[member] = norm;
      if ((falling_ == nullptr || chosen_.size() > 2 || fits(falling_)) &&
          std::ranges::all_of(calls_at_[member], fits) && extend())
        return true;
    }
    chosen_.erase(member);
    return false;
  }

  const Calls& cycle_;
  const std::map<DefinitionId, Candidates>& candidates_;
  std::map<DefinitionId, Calls> calls_at_;
  std::vector<DefinitionId> order_;
  Choice chosen_;
  CallArcs* falling_ = nullptr;
  bool is_simple_ = true;
};

class DescentSearch {
 public:
  DescentSearch(Reasoner& reasoner, const std::vector<DefinitionId>& members, Detail detail,
                unsigned unfolding, Solver& solver)
      : candidates_(candidates_for(reasoner, members, detail)) {
    descent_.unfolding = unfolding;
    for (const DefinitionId id : members) {
      const Account& account =
          accounts_.emplace_back(reasoner.run_through(id, Reasoner::Aim::Calls, unfolding));
      for (const CallSite& site : account.calls) {
        if (candidates_.contains(site.callee))
          calls_.emplace_back(reasoner, id, account, site, solver);
      }
    }
  }

  Descent run() && {
    Calls all;
    for (CallArcs& call : calls_) all.push_back(&call);
    descent_.outermost = stage_for(all);
    return std::move(descent_);
  }

 private:
  std::optional<Stage> stage_for(const Calls& cycle) {
    const std::optional<Choice> norms = NormChooser(cycle, candidates_).best();
    if (!norms) {
      descent_.unexplained += cycle.size();
      if (const auto shortfall = shortfall_in(cycle)) descent_.shortfalls.push_back(*shortfall);
      return std::nullopt;
    }
    Stage stage{*norms};
    Calls rest;
    for (CallArcs* call : cycle) {
      const TermId before = norms->at(call->caller());
      const TermId after = norms->at(call->callee());
      if (call->holds(before, after, true)) {
        stage.falling.emplace_back(record_of(*call)).claims = call->claims_behind(before, after);
      } else {
        stage.steady.push_back(record_of(*rest.emplace_back(call)));
      }
    }
    for (const Calls& inner : cycles_in(rest)) {
      if (auto found = stage_for(inner)) stage.inner.push_back(std::move(*found));
    }
    return stage;
  }

  /// A norm that the user suggests comes first; then one that falls on most calls and may on the
  /// rest.
  std::optional<Shortfall> shortfall_in(const Calls& cycle) {
    std::optional<Shortfall> nearest;
    int best = 0;
    for (CallArcs* call : cycle) {
      const Candidates& before = candidates_.at(call->caller());
      const Candidates& after = candidates_.at(call->callee());
      for (std::size_t index = 0; index < std::min(before.simple, after.simple); ++index) {
        const TermId first = before.norms[index];
        const TermId second = after.norms[index];
        if (call->holds(first, second, true)) continue;
        const int merit = index < before.suggested ? 1000 : merit_of(*call, first, second, cycle);
        if (merit <= best) continue;
        best = merit;
        nearest = {record_of(*call), first, second, call->values_against(first, second)};
      }
    }
    return nearest;
  }

  static int merit_of(CallArcs& call, TermId before, TermId after, const Calls& cycle) {
    if (!call.may_fall(before, after)) return 0;
    const auto falls_elsewhere = std::ranges::count_if(cycle, [&](CallArcs* other) {
      return other->caller() == call.caller() && other->callee() == call.callee() &&
             other->holds(before, after, true);
    });
    return 1 + (call.holds(before, after, false) ? 1 : 0) + (2 * static_cast<int>(falls_elsewhere));
  }

  std::map<DefinitionId, Candidates> candidates_;
  std::deque<Account> accounts_;
  std::deque<CallArcs> calls_;
  Descent descent_;
};

void add_stage(const Stage& stage, std::uint32_t depth, NormEvidence& evidence) {
  for (const auto& [id, norm] : stage.norms) evidence.rankings[id].norms.push_back(norm);
  for (const RecursiveCall& call : stage.falling)
    evidence.rankings[call.caller].calls[call.term].push_back({depth, true});
  for (const RecursiveCall& call : stage.steady)
    evidence.rankings[call.caller].calls[call.term].push_back({depth, false});
  for (const Stage& inner : stage.inner) add_stage(inner, depth + 1, evidence);
}

}  // namespace

Descent find_descent(Reasoner& reasoner, const std::vector<DefinitionId>& members, Detail detail,
                     unsigned unfolding, Solver& solver) {
  return DescentSearch(reasoner, members, detail, unfolding, solver).run();
}

void add_evidence(const Descent& descent, NormEvidence& evidence) {
  if (!descent.outermost) return;
  const Stage& stage = *descent.outermost;
  add_stage(stage, 0, evidence);
  // The ghosts of stages that a call is not in start again.
  for (const auto* calls : {&stage.falling, &stage.steady}) {
    for (const RecursiveCall& call : *calls)
      evidence.rankings[call.caller].calls[call.term].resize(
          evidence.rankings[call.callee].norms.size());
  }
  for (const auto& [id, norm] : stage.norms) evidence.unfolding[id] = descent.unfolding;
}

}  // namespace ctc::translate
