// CT_n to T_(n+1). The paper shows that the term exists; docs/translations.md says how it is built.
#pragma once

#include <cstdint>

#include "core/program.hpp"

namespace ctc::translate {

/// A program with no cycle for an entry that progresses.
[[nodiscard]] core::Program raise(const core::Program& program, std::uint64_t budget);

}  // namespace ctc::translate
