// Runs a definition on symbols, to say what is known at each call in it and of its result.
//
// It goes through a body as strict evaluation would, and under every λ. What it knows at a call
// comes only from the branch and from what went before. So if any call has no value, all is true
// that it knows at the first such call, and that is why a definition's own contract may be used
// for a nested call.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"
#include "kernel/norms/symbols.hpp"

namespace ctc::kernel {

/// Claims are terms of type N, and say that they are not 0.
struct Contract {
  std::vector<core::VariableId> arguments;  ///< All of them, the definition's parameters first.
  core::VariableId result;

  /// On the parameters. Only a local definition may have any, since all its callers are at hand.
  std::vector<core::TermId> preconditions{};

  /// They hold whenever a call has a value, with no appeal to the preconditions.
  std::vector<core::TermId> bounds{};

  /// What the bounds may speak of: the arguments, and then the result.
  [[nodiscard]] std::vector<core::VariableId> variables() const {
    std::vector<core::VariableId> all = arguments;
    all.push_back(result);
    return all;
  }
};

struct CallSite {
  core::TermId term;
  core::DefinitionId callee;
  SymbolList arguments;  ///< One for each parameter of the callee.
  FactList facts;
};

struct Account {
  SymbolList arguments;
  SymbolId result;
  FactList facts;
  std::vector<CallSite> calls;  ///< To the definition's own group, and to local definitions.
};

class Reasoner {
 public:
  /// What it adds to `program` is for reasoning only.
  Reasoner(core::Program given, Budget& budget);

  /// For finding calls, preconditions are supposed; for finding the result, they are not.
  enum class Aim : std::uint8_t { Calls, Result };

  /// The bodies of recursive callees are looked into to a depth of `unfolding`.
  Account run_through(core::DefinitionId id, Aim aim, unsigned unfolding);

  /// A norm or a claim, with `values` for its `variables`. What describes it is added to `known`.
  /// Callees are looked into as deeply as in the last run.
  SymbolId value_of(core::TermId term, std::span<const core::VariableId> variables,
                    std::span<const SymbolId> values, FactList& known);

  /// A term for a gauge of `data`. It is for norms and claims, and cannot be run.
  core::TermId gauged(core::TermId data, const Gauge& gauge);

  /// The gauge, if `term` is such a term. Its one argument is the data.
  [[nodiscard]] std::optional<Gauge> gauge_in(core::TermId term) const;

  /// A `rec` as a recursive definition of what it captures and what it is on, to have a contract.
  core::DefinitionId loop_of(core::TermId recursor);

  Contract& contract_of(core::DefinitionId id);
  [[nodiscard]] const std::map<core::DefinitionId, Contract>& contracts() const {
    return contracts_;
  }

  [[nodiscard]] const std::map<core::TermId, core::DefinitionId>& loops() const { return loops_; }
  [[nodiscard]] const std::map<core::DefinitionId, Gauge>& gauges() const { return gauges_; }

  [[nodiscard]] bool is_original(core::DefinitionId id) const {
    return index_of(id) < groups_.of_node.size();
  }

  [[nodiscard]] bool is_recursive(core::DefinitionId id) const {
    return !is_original(id) || groups_.around(id).cyclic;
  }

  [[nodiscard]] const Components& groups() const { return groups_; }

  core::Program program;
  Symbols symbols;

  /// For the facts that each supposed claim has become, its definition and the claim.
  std::map<FactId, std::pair<core::DefinitionId, core::TermId>> claims_used;

 private:
  using Environment = std::unordered_map<core::VariableId, SymbolId>;

  /// One run of a body.
  struct Frame {
    Environment values{};
    Account* account = nullptr;  ///< Gets the calls, unless the body is only being looked into.
    unsigned unfolding = 0;
  };

  /// What is known of a function: a λ and what it captured, or a head and its first arguments.
  struct Function {
    std::optional<core::TermId> lambda{};
    Environment captured{};
    std::optional<core::DefinitionId> definition{};
    SymbolList given{};
  };

  SymbolId evaluate(core::TermId term, const SymbolList& arguments, Frame& frame);
  SymbolList evaluate_each(std::span<const core::TermId> terms, Frame& frame);
  SymbolId operation(const core::Operation& form, Frame& frame);
  SymbolId application(core::TermId term, const SymbolList& arguments, Frame& frame);
  SymbolId abstraction(core::TermId term, const SymbolList& arguments, Frame& frame);
  SymbolId branches(SymbolId subject, std::span<const core::Arm> arms, const SymbolList& arguments,
                    Frame& frame);
  SymbolId recursion(core::TermId term, const SymbolList& arguments, Frame& frame);
  SymbolId apply(SymbolId function, const SymbolList& arguments, unsigned unfolding);
  SymbolId call(core::DefinitionId id, const SymbolList& arguments, unsigned unfolding);
  SymbolId enter(core::DefinitionId id, const SymbolList& arguments, Frame frame);
  SymbolId result_of(std::pair<bool, std::uint32_t> head, const SymbolList& arguments,
                     core::Type type);
  void suppose_bounds(core::DefinitionId id, SymbolList arguments, SymbolId result);
  bool may_look_inside(core::TermId body);

  /// Runs `work`, and takes back what it finds.
  template <class Work>
  Outcome aside(const Work& work);

  Budget& budget_;
  Components groups_;
  core::FreeVariables free_;
  std::map<core::DefinitionId, Contract> contracts_;
  std::map<core::TermId, core::DefinitionId> loops_;
  std::map<core::DefinitionId, Gauge> gauges_;
  std::map<std::pair<core::Type, Gauge>, core::DefinitionId> gauge_names_;
  std::unordered_map<SymbolId, Function> functions_;
  std::map<std::vector<std::pair<std::uint32_t, Polynomial>>, SymbolId> results_;
  core::DefinitionId current_{};
  unsigned unfolding_ = 0;
  std::size_t looks_left_ = 0;
};

}  // namespace ctc::kernel
