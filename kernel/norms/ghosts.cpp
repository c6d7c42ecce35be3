#include "kernel/norms/ghosts.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <stdexcept>

#include "core/defaults.hpp"
#include "core/substitution.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

class NormChecker {
 public:
  NormChecker(Reasoner& reasoner, const NormEvidence& evidence, const Prover& prover)
      : reasoner_(reasoner), program_(reasoner.program), evidence_(evidence), prover_(prover) {}

  bool holds() {
    if (!is_well_founded()) return false;
    for (const auto& [id, contract] : reasoner_.contracts()) {
      if (!contract.preconditions.empty() && !program_.definitions[id].is_local) return false;
      if (!contract.bounds.empty() && !bounds_hold(id, contract)) return false;
    }
    const auto is_guarded = [&](DefinitionId id) { return !preconditions_of(id).empty(); };
    return std::ranges::all_of(program_.definitions.ids(), [&](DefinitionId id) {
      const bool has_duties =
          evidence_.rankings.contains(id) ||
          (reasoner_.is_original(id) && std::ranges::any_of(mentions_in(program_, id), is_guarded));
      return !has_duties || calls_hold(id);
    });
  }

 private:
  bool is_absurd(const FactList& facts) {
    const std::optional<Refutation> certificate = prover_(facts);
    return certificate && reasoner_.symbols.facts.refutes(*certificate, facts);
  }

  Account run_through(DefinitionId id, Reasoner::Aim aim) {
    const auto depth = evidence_.unfolding.find(id);
    return reasoner_.run_through(id, aim, depth != evidence_.unfolding.end() ? depth->second : 0);
  }

  [[nodiscard]] std::span<const TermId> preconditions_of(DefinitionId id) const {
    const auto contract = reasoner_.contracts().find(id);
    if (contract == reasoner_.contracts().end()) return {};
    return contract->second.preconditions;
  }

  /// The definitions that a norm or a claim calls, other than gauges.
  [[nodiscard]] std::vector<DefinitionId> called_in(TermId term) const {
    std::vector<DefinitionId> called;
    for (const TermId part : subterms_of(program_, term)) {
      const auto* global = program_.as<Global>(part);
      if (global != nullptr && !reasoner_.gauge_in(part)) called.push_back(global->definition);
    }
    return called;
  }

  /// What is said of a definition may call only those that are total without appeal to it. A bound
  /// calls none.
  [[nodiscard]] bool is_well_founded() const {
    std::multimap<DefinitionId, TermId> said;
    for (const auto& [id, ranking] : evidence_.rankings) {
      for (const TermId norm : ranking.norms) said.emplace(id, norm);
    }
    for (const auto& [id, contract] : reasoner_.contracts()) {
      for (const TermId claim : contract.preconditions) said.emplace(id, claim);
      if (!std::ranges::all_of(contract.bounds,
                               [&](TermId bound) { return called_in(bound).empty(); }))
        return false;
    }
    Successors graph;
    for (const DefinitionId id : program_.definitions.ids()) {
      auto& callees = graph.emplace_back();
      for (const DefinitionId callee : mentions_in(program_, id))
        callees.push_back(index_of(callee));
    }
    for (const auto& [id, term] : said) {
      for (const DefinitionId callee : called_in(term))
        graph[index_of(id)].push_back(index_of(callee));
    }
    const Components groups = find_components(graph);
    return std::ranges::all_of(said, [&](const auto& entry) {
      return std::ranges::none_of(called_in(entry.second), [&](DefinitionId callee) {
        return !reasoner_.is_original(callee) || program_.definitions[callee].is_local ||
               groups.together(entry.first, callee);
      });
    });
  }

  bool bounds_hold(DefinitionId id, const Contract& contract) {
    Account account = reasoner_.run_through(id, Reasoner::Aim::Result, 0);
    const std::vector<VariableId> variables = contract.variables();
    account.arguments.push_back(account.result);
    return std::ranges::all_of(contract.bounds, [&](TermId claim) {
      return is_absurd(
          denial_of_claim(reasoner_, claim, variables, account.arguments, account.facts));
    });
  }

  bool calls_hold(DefinitionId id) {
    const Account account = run_through(id, Reasoner::Aim::Calls);
    std::set<TermId> checked;
    for (const CallSite& site : account.calls) {
      const auto& parameters = program_.definitions[site.callee].parameters;
      for (const TermId claim : preconditions_of(site.callee)) {
        if (!is_absurd(denial_of_claim(reasoner_, claim, parameters, site.arguments, site.facts)))
          return false;
      }
      if (!arcs_hold(id, account, site)) return false;
      checked.insert(site.term);
    }
    const auto ranking = evidence_.rankings.find(id);
    return ranking == evidence_.rankings.end() ||
           std::ranges::includes(checked, ranking->second.calls | std::views::keys);
  }

  bool arcs_hold(DefinitionId id, const Account& account, const CallSite& site) {
    const auto caller = evidence_.rankings.find(id);
    if (caller == evidence_.rankings.end() || !caller->second.calls.contains(site.term))
      return true;
    const Arcs& arcs = caller->second.calls.at(site.term);
    const std::vector<TermId>& norms = evidence_.rankings.at(site.callee).norms;
    if (arcs.size() != norms.size() ||
        spine_of(program_, site.term).arguments.size() < site.arguments.size())
      return false;
    return std::ranges::equal(arcs, norms, [&](Arc arc, TermId norm) {
      return arc.is_new() ||
             is_absurd(denial_of_arc(reasoner_, id, account, site,
                                     {caller->second.norms.at(arc.source), norm}, arc.strict));
    });
  }

  Reasoner& reasoner_;
  Program& program_;
  const NormEvidence& evidence_;
  const Prover& prover_;
};

class GhostWriter {
 public:
  GhostWriter(const Reasoner& reasoner, const NormEvidence& evidence)
      : reasoner_(reasoner),
        source_(reasoner.program),
        rankings_(evidence.rankings),
        program_(source_) {}

  Program run() && {
    for (const DefinitionId id : program_.definitions.ids()) {
      if (!reasoner_.is_original(id)) program_.make_constant(id);
    }
    for (const auto& [id, ranking] : rankings_) {
      Definition worker = source_.definitions[id];
      const std::vector<Type> ghosts(ranking.norms.size());
      worker.type = Type::function(ghosts, worker.type);
      for (std::size_t count = ghosts.size(); count > 0; --count)
        worker.parameters.insert(worker.parameters.begin(), program_.fresh({}, "fuel"));
      worker.origin = Origin::Ghosted;
      workers_[id] = program_.definitions.add(std::move(worker));
    }
    for (const auto& [id, ranking] : rankings_) define(id, ranking);
    return std::move(program_);
  }

 private:
  struct Ghosts {
    const Ranking& ranking;
    std::vector<VariableId> whole;
    std::vector<VariableId> predecessors;
  };

  void define(DefinitionId id, const Ranking& ranking) {
    Definition& worker = program_.definitions[workers_.at(id)];
    Ghosts ghosts{
        ranking,
        {worker.parameters.begin(), worker.parameters.begin() + std::ssize(ranking.norms)},
        {}};
    ghosts.predecessors = copies_of(program_, ghosts.whole);
    worker.body = rerouted(worker.body, ghosts);
    for (std::size_t index = ghosts.whole.size(); index-- > 0;) {
      worker.body = program_.add(Match{program_.local(ghosts.whole[index]),
                                       default_at(program_, program_.type_of(worker.body)),
                                       ghosts.predecessors[index], worker.body},
                                 worker.location);
    }
    Definition& wrapper = program_.definitions[id];
    wrapper.parameters = copies_of(program_, wrapper.parameters);
    wrapper.body = call(id, Arcs(ranking.norms.size()), ghosts, program_.locals(wrapper.parameters),
                        wrapper.location);
  }

  TermId rerouted(TermId term, const Ghosts& ghosts) {
    const auto inner = [&](TermId child) { return rerouted(child, ghosts); };
    const auto arcs = ghosts.ranking.calls.find(term);
    if (arcs == ghosts.ranking.calls.end()) return map_children(program_, term, inner);
    const auto [head, written] = spine_of(source_, term);
    std::vector<TermId> arguments;
    for (const TermId argument : written) arguments.push_back(inner(argument));
    return call(source_.as<Global>(head)->definition, arcs->second, ghosts, std::move(arguments),
                source_.terms[head].location);
  }

  TermId call(DefinitionId callee, const Arcs& arcs, const Ghosts& ghosts,
              std::vector<TermId> arguments, Location location) {
    std::vector<Binding> shared;
    if (std::ranges::any_of(arcs, &Arc::is_new)) {
      for (TermId& argument : arguments) argument = program_.named(argument, shared);
    }
    std::vector<TermId> all;
    for (const Arc arc : arcs) {
      if (!arc.is_new()) {
        all.push_back(
            program_.local((arc.strict ? ghosts.predecessors : ghosts.whole)[arc.source]));
        continue;
      }
      const TermId bound = computable_bound(rankings_.at(callee).norms[all.size()]);
      const TermId start =
          substituted(program_, bound, source_.definitions[callee].parameters, arguments);
      all.push_back(program_.operation(Primitive::Add, {start, program_.numeral(1)}));
    }
    all.insert(all.end(), arguments.begin(), arguments.end());
    return program_.let(shared, program_.call(workers_.at(callee), std::move(all), location));
  }

  [[nodiscard]] bool has_gauge(TermId term) const {
    return std::ranges::any_of(subterms_of(source_, term),
                               [&](TermId part) { return reasoner_.gauge_in(part).has_value(); });
  }

  /// A term that is never below `norm`, with sizes for its gauges.
  TermId computable_bound(TermId norm) {
    if (!has_gauge(norm)) return norm;
    if (reasoner_.gauge_in(norm))
      return program_.size_of(spine_of(source_, norm).arguments.front());
    const auto* operation = source_.as<Operation>(norm);
    const Primitive primitive = operation != nullptr ? operation->primitive : Primitive::Not;
    if (primitive == Primitive::Subtract) return computable_bound(operation->operands.front());
    if (primitive != Primitive::Add && primitive != Primitive::Multiply &&
        primitive != Primitive::Maximum)
      throw std::logic_error("a norm may not grow with its gauges");
    return map_children(program_, norm, [&](TermId operand) { return computable_bound(operand); });
  }

  const Reasoner& reasoner_;
  const Program& source_;
  const std::map<DefinitionId, Ranking>& rankings_;
  Program program_;
  std::map<DefinitionId, DefinitionId> workers_;
};

}  // namespace

FactList denial_of_arc(Reasoner& reasoner, DefinitionId caller, const Account& account,
                       const CallSite& site, std::pair<TermId, TermId> norms, bool strict) {
  FactList known = site.facts;
  const auto value_of = [&](TermId norm, DefinitionId owner, const SymbolList& arguments) {
    const auto& parameters = reasoner.program.definitions[owner].parameters;
    return reasoner.symbols[reasoner.value_of(norm, parameters, arguments, known)].value;
  };
  const Polynomial before = value_of(norms.first, caller, account.arguments);
  const Polynomial after = value_of(norms.second, site.callee, site.arguments);
  return known + reasoner.symbols.facts.at_most(before + (strict ? 0 : 1), after);
}

FactList denial_of_claim(Reasoner& reasoner, TermId claim, std::span<const VariableId> variables,
                         std::span<const SymbolId> values, FactList known) {
  const SymbolId truth = reasoner.value_of(claim, variables, values, known);
  return known + reasoner.symbols.test_of(truth).if_false;
}

std::optional<Program> with_ghosts(Reasoner& reasoner, const NormEvidence& evidence,
                                   const Prover& prover) {
  if (!NormChecker(reasoner, evidence, prover).holds()) return std::nullopt;
  return GhostWriter(reasoner, evidence).run();
}

}  // namespace ctc::kernel
