// Relates a definition whose tuple parameters were split to the one that the user wrote.
//
// The two have one name and place, and no tuple has a component of its own type, so their types
// alone say which parameter came from where.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "core/program.hpp"

namespace ctc::translate {

/// The user's definition that hands its work to `id`, if that takes the components of its tuples.
[[nodiscard]] std::optional<core::DefinitionId> wrapper_of(const core::Program& program,
                                                           core::DefinitionId id);

/// An argument by its place in the source, such as "component 2 of argument 1".
[[nodiscard]] std::string place_of_argument(const core::Program& program, core::DefinitionId id,
                                            std::size_t position);

}  // namespace ctc::translate
