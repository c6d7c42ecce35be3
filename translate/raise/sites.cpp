#include "translate/raise/sites.hpp"

namespace ctc::translate {

Layer Layer::of_members(const RecursiveGroup& group) {
  Layer layer{nullptr, group.graph};
  for (std::uint32_t member = 0; member < group.members.size(); ++member)
    layer.members.push_back(member);
  return layer;
}

Layer Layer::of_states(const Unfolding& unfolding) {
  Layer layer{&unfolding, unfolding.graph};
  for (const Unfolding::State& state : unfolding.states) layer.members.push_back(state.node);
  for (const kernel::CallId id : unfolding.graph.ids())
    layer.transitions[{unfolding.graph[id].from, unfolding.transitions[id].original}] = id;
  return layer;
}

core::TermId Layer::follow(core::Program& program, kernel::CallId id,
                           std::vector<core::TermId> arguments) const {
  const auto route = returning.find(id);
  return route != returning.end() ? route->second(std::move(arguments))
                                  : program.apply(functions.at(graph[id].to), std::move(arguments));
}

Site Site::in_branch(std::uint32_t member, Branch branch) const {
  Site inner = *this;
  inner.branches[member] = std::move(branch);
  return inner;
}

}  // namespace ctc::translate
