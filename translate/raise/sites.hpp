// How far raising has got with a call graph, and where in the loops it is.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "translate/raise/bodies.hpp"
#include "translate/raise/roles.hpp"

namespace ctc::translate {

/// A call graph whose nodes are being made into functions.
struct Layer {
  /// What a call becomes, given its arguments.
  using Route = std::function<core::TermId(std::vector<core::TermId>)>;

  static Layer of_members(const RecursiveGroup& group);
  static Layer of_states(const Unfolding& unfolding);

  core::TermId follow(core::Program& program, kernel::CallId id,
                      std::vector<core::TermId> arguments) const;

  const Unfolding* unfolding;  ///< Null where the nodes are the members.
  const kernel::CallGraph& graph;
  std::vector<std::uint32_t> members{};  ///< By node.

  /// For a state and a call of its member, the edge that it is here, unless it leaves the layer.
  std::map<std::pair<std::uint32_t, kernel::CallId>, kernel::CallId> transitions{};

  std::map<std::uint32_t, core::TermId> functions{};
  std::map<kernel::CallId, Route> returning{};
};

/// A loop whose round is being built.
struct Enclosure {
  const Layer* layer;
  core::Tag tag;
  std::map<std::uint32_t, Confinement> confinements{};  ///< By node.
};

/// Where a part is being built.
struct Site {
  Layer& layer;

  std::map<std::uint32_t, Branch> branches{};  ///< For the members that have recursors around here.
  std::vector<Enclosure> loops{};              ///< Outermost first.

  [[nodiscard]] bool is_of_states() const { return layer.unfolding != nullptr; }
  [[nodiscard]] Site in_branch(std::uint32_t member, Branch branch) const;
};

}  // namespace ctc::translate
