// Words a loop that does not progress in the program's own names: each call on it, what becomes of
// each number or data, why no thread survives, and what might help.
#pragma once

#include <vector>

#include "base/error.hpp"
#include "kernel/derive.hpp"

namespace ctc::translate {

[[nodiscard]] Error refusal_of_loop(const kernel::Evidence& evidence,
                                    const std::vector<core::StepId>& loop);

/// The same where norms were tried too, with `advice` on what they lacked.
[[nodiscard]] Error refusal_after_norms(const kernel::Evidence& evidence,
                                        const std::vector<core::StepId>& loop,
                                        std::vector<Note> advice);

}  // namespace ctc::translate
