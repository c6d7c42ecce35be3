// The CT side of a certificate: definitions as terms, with all that is known of why they end.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "base/components.hpp"
#include "kernel/progress/call_graph.hpp"
#include "translate/norms/norms.hpp"

namespace ctc::prove {

using Members = std::vector<core::DefinitionId>;

class Equations {
 public:
  /// `translated` is what the passes were given. If there are `norms`, it has their ghosts.
  Equations(const core::Program& translated, const translate::NormArgument* norms);

  /// The definition that an ancestor in the translation is, or has the ghosts of.
  [[nodiscard]] core::DefinitionId source_of(core::DefinitionId ancestor) const;
  [[nodiscard]] bool has_ghosts(core::DefinitionId ancestor) const {
    return workers_.contains(ancestor);
  }

  [[nodiscard]] std::span<const core::TermId> norms_of(core::DefinitionId id) const;
  [[nodiscard]] std::span<const core::TermId> preconditions_of(core::DefinitionId id) const;

  /// What the definition's equations mention, as written and as exposed.
  [[nodiscard]] std::set<core::DefinitionId> mentioned_by(core::DefinitionId id) const;

  /// The nodes are the members, and their positions are their norms and then all their arguments.
  [[nodiscard]] kernel::CallGraph graph_of(const Members& members) const;

  struct Group {
    Members members;
    bool is_recursive;
  };

  /// Its `program` has no derivation block, and defines the gauges.
  translate::NormArgument argument;

  const core::Program& program = argument.program;

  /// All that the entry needs, each group after those that it needs.
  std::vector<Group> groups;

  std::set<core::DefinitionId> gauges;

  /// The definitions that the statements speak of.
  std::set<core::DefinitionId> stated;

 private:
  using Calls = std::multimap<core::DefinitionId, std::pair<core::DefinitionId, kernel::Arcs>>;

  void find_groups();
  [[nodiscard]] Calls calls_in(core::Program resolved) const;

  std::map<core::DefinitionId, core::DefinitionId> workers_;
  std::size_t translated_size_ = 0;  ///< Of its definitions, before derivations are read back.
  std::size_t own_size_ = 0;
  Calls calls_;
  Calls ghosted_calls_;
};

}  // namespace ctc::prove
