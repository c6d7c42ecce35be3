// Writes down the roles of a group's functions and recursors, as they are built.
#pragma once

#include <cstdint>
#include <map>

#include "translate/raise/sites.hpp"

namespace ctc::translate {

class RoleNotes {
 public:
  RoleNotes(const Bodies& bodies, Roles& roles) : bodies_(bodies), roles_(roles) {}

  /// For the function that is built for a node at the site.
  core::Tag tag_for(const Site& site, std::uint32_t node);

  /// Tags the matches that a member with ghosts starts with.
  void tag_ghosts(core::Program& program, std::uint32_t member);

  /// The site of a loop's rounds. `fixed` has, for each position of the head that is no part of the
  /// state, all the positions that have its value.
  Site inside(Site site, const Part& loop, LoopRole role,
              const std::map<std::uint32_t, kernel::Positions>& fixed);

 private:
  [[nodiscard]] Role role_of(const Site& site, std::uint32_t node) const;

  const Bodies& bodies_;
  Roles& roles_;
};

}  // namespace ctc::translate
