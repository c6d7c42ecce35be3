// The evidence that raising leaves: which member each function and recursor stands for, and where.
//
// A function that is built inside some loops agrees with its member only at the arguments that
// those loops can bring there. The tags are on the variable or definition that names a function,
// and on the previous values of a recursor.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "core/program.hpp"
#include "translate/raise/states.hpp"
#include "translate/raise/weights.hpp"

namespace ctc::translate {

/// What one round of a loop asks of a member's arguments.
struct Confinement {
  core::Tag loop{};

  /// It is at most the fuel that is left. A recursor on a parameter has none.
  Weight weight{};

  /// The positions whose values the round fixes, each with the head's position that has that value.
  std::map<std::uint32_t, std::uint32_t> fixed{};
};

struct Role {
  core::DefinitionId member{};              ///< An ancestor.
  std::vector<Confinement> confinements{};  ///< Outermost first.
};

struct LoopRole {
  /// What the recursor counts: fuel, the parameter at `counter`, or that plus one.
  enum class Kind : std::uint8_t { Fuel, Parameter, Successor };

  Kind kind = Kind::Fuel;
  std::uint32_t counter = 0;
  StateType state;
  std::vector<Role> heads{};  ///< The last confinement of each is this loop's.
};

class Roles {
 public:
  core::Tag new_tag() { return core::Tag{++last_tag_}; }

  std::map<core::Tag, Role> functions;
  std::map<core::Tag, LoopRole> loops;

  /// By member and position, the tag of the predecessor in the match on a ghost.
  std::map<std::pair<core::DefinitionId, std::uint32_t>, core::Tag> ghosts;

 private:
  std::uint32_t last_tag_ = 0;
};

}  // namespace ctc::translate
