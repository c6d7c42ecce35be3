// Where each part of a value is in its table, and how T_0 can know that at every node.
//
// An address is decided from the root down, but a `rec` at level 0 can only pass results up. So a
// first `rec` copies the skeleton with an address in each node, moving all those below at each
// step.
#pragma once

#include <vector>

#include "translate/encode/formula.hpp"

namespace ctc::translate {

/// What is at the address a in a part is at `offset + scale * a` in the whole.
struct Window {
  Formula offset;
  Formula scale;

  [[nodiscard]] static Window whole(core::Program& program);

  /// An offset and a scale, as variables.
  [[nodiscard]] static std::vector<core::VariableId> variables(core::Program& program);

  /// The window that the first two of `variables` hold.
  [[nodiscard]] static Window in(core::Program& program,
                                 const std::vector<core::VariableId>& variables);

  /// That of the field at `slot`, among `width` that are in the table.
  [[nodiscard]] Window on_field(std::size_t slot, std::size_t width) const {
    return {offset + (scale * (slot + 1)), scale * width};
  }
};

/// A function from `skeleton` to a new type with as many constructors. Each has a window, the
/// fields as they were, and then a value of the new type for each recursive field. `below` has, for
/// each constructor, the windows on those fields.
[[nodiscard]] core::DefinitionId define_addressing(core::Program& program, core::Type skeleton,
                                                   const std::vector<std::vector<Window>>& below);

}  // namespace ctc::translate
