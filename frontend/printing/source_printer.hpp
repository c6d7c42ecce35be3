// Prints a program as source that reads back as the same program, with the same entry.
#pragma once

#include <string>

#include "core/program.hpp"

namespace ctc::frontend {

/// Prints what the entry and the exports reach, and its data. Derivations must have been read back
/// as terms.
[[nodiscard]] std::string print_source(const core::Program& program);

}  // namespace ctc::frontend
