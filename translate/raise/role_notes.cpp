#include "translate/raise/role_notes.hpp"

#include <utility>

namespace ctc::translate {

Role RoleNotes::role_of(const Site& site, std::uint32_t node) const {
  const std::uint32_t member = site.layer.members[node];
  Role role{bodies_.of(member).ancestor.value()};
  for (const Enclosure& loop : site.loops)
    role.confinements.push_back(loop.confinements.at(loop.layer == &site.layer ? node : member));
  return role;
}

core::Tag RoleNotes::tag_for(const Site& site, std::uint32_t node) {
  const core::Tag tag = roles_.new_tag();
  roles_.functions[tag] = role_of(site, node);
  return tag;
}

void RoleNotes::tag_ghosts(core::Program& program, std::uint32_t member) {
  const core::Definition& definition = bodies_.of(member);
  if (definition.origin != core::Origin::Ghosted) return;
  const auto* match = program.as<core::Match>(definition.body);
  for (std::uint32_t position = 0; match != nullptr; ++position) {
    program.variables[match->predecessor].tag =
        roles_.ghosts[{definition.ancestor.value(), position}] = roles_.new_tag();
    match = program.as<core::Match>(match->if_successor);
  }
}

Site RoleNotes::inside(Site site, const Part& loop, LoopRole role,
                       const std::map<std::uint32_t, kernel::Positions>& fixed) {
  Enclosure& enclosure = site.loops.emplace_back(Enclosure{&site.layer, roles_.new_tag()});
  for (auto& [node, weight] : weights_of(loop, site.layer.graph, site.layer.unfolding)) {
    Confinement& confinement = enclosure.confinements[node] = {enclosure.tag};
    if (role.kind == LoopRole::Kind::Fuel) confinement.weight = std::move(weight);
    for (const auto& [source, positions] : fixed) {
      for (const std::uint32_t position : positions.at(node)) confinement.fixed[position] = source;
    }
  }
  for (const std::uint32_t head : loop.heads) role.heads.push_back(role_of(site, head));
  roles_.loops.emplace(enclosure.tag, std::move(role));
  return site;
}

}  // namespace ctc::translate
