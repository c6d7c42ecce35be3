#include "frontend/typing/recursion.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ctc::frontend {
namespace {

using syntax::DeclarationId;
using syntax::DerivationBlock;

}  // namespace

Recursion::Recursion(syntax::Forest& forest, std::span<const DeclarationId> declarations,
                     const Surroundings& surroundings)
    : forest_(forest), declarations_(declarations) {
  Successors graph;
  for (const DeclarationId id : declarations) {
    auto& successors = graph.emplace_back();
    for (const Mention& mention : mentions_.emplace_back(resolve_names(forest, id, surroundings))) {
      if (is_own(mention.declaration)) successors.push_back(node_of(mention.declaration));
    }
  }
  components_ = find_components(graph);
  for (const DeclarationId id : declarations) {
    forest.declarations[id].recursive = components_.around(node_of(id)).cyclic;
  }
}

bool Recursion::is_own(DeclarationId id) const {
  return id >= declarations_.front() && id <= declarations_.back();
}

std::uint32_t Recursion::node_of(DeclarationId id) const {
  return index_of(id) - index_of(declarations_.front());
}

const Mention& Recursion::mention_on_cycle(std::uint32_t node) const {
  return *std::ranges::find_if(mentions_[node], [&](const Mention& mention) {
    return is_own(mention.declaration) && components_.together(node, node_of(mention.declaration));
  });
}

bool Recursion::needs_ct() const {
  return std::ranges::any_of(components_.in_order, &Component::cyclic) ||
         std::ranges::any_of(declarations_, [&](DeclarationId id) {
           const auto* block = std::get_if<DerivationBlock>(&forest_.declarations[id].body);
           return forest_.declarations[id].let_rec ||
                  (block != nullptr && !could_be_in_t(block->steps));
         });
}

void Recursion::check(core::System system, Refusals& refusals) {
  for (const DeclarationId id : declarations_) {
    syntax::Declaration& declaration = forest_.declarations[id];
    if (system == core::System::CT || !declaration.let_rec) continue;
    refusals.add({Failure::Refused,
                  *declaration.let_rec,
                  "`let rec` makes a cycle, and T allows none",
                  {{{}, "recurse with `rec`, or put the definition in a .ct file"}}});
    declaration.health = syntax::Health::Broken;
  }
  for (const Component& component : components_.in_order) {
    if (!component.cyclic) continue;
    const bool allowed = refusals.attempt([&] {
      for (const std::uint32_t node : component.nodes) check_cycle(node, system);
    });
    if (!allowed)
      forest_.declarations[declarations_[component.nodes.front()]].health = syntax::Health::Broken;
  }
}

void Recursion::spread_taint() {
  const auto is_sound = [&](DeclarationId id) {
    return forest_.declarations[id].health == syntax::Health::Sound;
  };
  for (const Component& component : components_.in_order) {
    const bool all_sound = std::ranges::all_of(component.nodes, [&](std::uint32_t node) {
      return is_sound(declarations_[node]) &&
             std::ranges::all_of(mentions_[node], is_sound, &Mention::declaration);
    });
    for (const std::uint32_t node : component.nodes) {
      if (!all_sound && is_sound(declarations_[node]))
        forest_.declarations[declarations_[node]].health = syntax::Health::Tainted;
    }
  }
}

void Recursion::check_cycle(std::uint32_t node, core::System system) const {
  const syntax::Declaration& declaration = forest_.declarations[declarations_[node]];
  const Mention& mention = mention_on_cycle(node);
  const std::string& callee = forest_.declarations[mention.declaration].name;
  if (system == core::System::T) {
    const std::string path = callee == declaration.name ? "" : " through `" + callee + "`";
    refuse(mention.location,
           fmt::format("`{}` reaches itself by name{}, and T allows no such cycle",
                       declaration.name, path),
           {{{}, "recurse with `rec`, or put the definition in a .ct file"}});
  }
  if (std::holds_alternative<DerivationBlock>(declaration.body)) {
    refuse(mention.location,
           fmt::format("the rule `use` cannot close a cycle, but `{}` reaches the "
                       "derivation `{}`",
                       callee, declaration.name),
           {{{}, "to go round again, name an earlier step as a premiss"}});
  }
}

std::vector<std::vector<DeclarationId>> Recursion::groups() const {
  std::vector<std::vector<DeclarationId>> result;
  for (const Component& component : components_.in_order) {
    auto& group = result.emplace_back();
    for (const std::uint32_t node : component.nodes) group.push_back(declarations_[node]);
  }
  return result;
}

}  // namespace ctc::frontend
