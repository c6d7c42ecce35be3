// Looks for a small input on which a definition needs its own value, and so surely loops.
#pragma once

#include <optional>
#include <string>

#include "core/program.hpp"

namespace ctc::translate {

struct Repetition {
  std::string call;  ///< As the source would spell it.
  bool is_direct;    ///< No other call of the definition comes between.
};

[[nodiscard]] std::optional<Repetition> find_repetition(const core::Program& program,
                                                        core::DefinitionId id);

}  // namespace ctc::translate
