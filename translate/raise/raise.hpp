// CT_n to T_(n+1). The paper shows that the term exists; docs/translations.md says how it is built.
#pragma once

#include <cstdint>

#include "core/program.hpp"
#include "translate/raise/roles.hpp"

namespace ctc::translate {

/// A program with no cycle for an entry that progresses.
[[nodiscard]] core::Program raise(const core::Program& program, std::uint64_t budget);

/// The same, with its evidence.
[[nodiscard]] core::Program raise(const core::Program& program, std::uint64_t budget, Roles& roles);

}  // namespace ctc::translate
