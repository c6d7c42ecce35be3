#include "kernel/level.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

Levels own_levels(const Step& step) {
  const unsigned of_result = step.conclusion.result.level();
  Levels levels{.of_recursors = step.rule == Rule::Rec ? of_result : 0, .of_types = of_result};
  for (const Type type : step.conclusion.context) levels.include({.of_types = type.level()});
  return levels;
}

}  // namespace

Store<StepId, Levels> levels_of(const Derivation& derivation) {
  Store<StepId, Levels> levels(derivation.size());
  for (const Component& component : components_of(derivation).in_order) {
    Levels shared;
    for (const std::uint32_t node : component.nodes) {
      const Step& step = derivation[StepId{node}];
      shared.include(own_levels(step));
      for (const StepId premiss : step.premisses) shared.include(levels[premiss]);
    }
    for (const std::uint32_t node : component.nodes) levels[StepId{node}] = shared;
  }
  return levels;
}

}  // namespace ctc::kernel
