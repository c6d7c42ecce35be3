// Source text through the compiler's stages, in this process.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

#include "backend/pipeline.hpp"
#include "core/evaluator/evaluator.hpp"
#include "core/program.hpp"
#include "kernel/verify.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::testing {

using core::System;
using Numbers = std::vector<mpz_class>;

struct Checked {
  core::Program program;
  kernel::Standard standard;
  unsigned level = 0;  ///< Of the entry.
};

[[nodiscard]] Checked checked(const std::string& text, System system = System::T);

/// The diagnostic for a text, in a file called `test`; empty if it is accepted.
[[nodiscard]] std::string refusal_of(const std::string& text, System system = System::T);

[[nodiscard]] core::Evaluation evaluation_of(const core::Program& program, const Numbers& arguments,
                                             const core::EvaluationLimits& limits = {});

/// The reference evaluator's value.
[[nodiscard]] std::string value_of(const std::string& text, const Numbers& arguments = {},
                                   System system = System::T);

/// The entry's closed derivation, as text.
[[nodiscard]] std::string derivation_of(const core::Program& program, System system,
                                        bool primitive = false);

/// What native code may spend on one tuple. Work is counted under stress alone.
struct Allowance {
  std::uint64_t work = runtime::unlimited;
  std::uint64_t bytes = 1U << 30U;  ///< Of heap; and of stack, up to 64 MiB.
};

/// The values of a lowered program's native code at each tuple, a line each. Every pass is
/// verified. It runs in a child process, so a crash, a limit, too much work or a leaked object
/// shows in the text. `allowances` is empty, or has one for each tuple.
[[nodiscard]] std::string native_values(const core::Program& lowered, unsigned optimisation,
                                        const std::vector<Numbers>& tuples,
                                        backend::Settings settings = {},
                                        const std::vector<Allowance>& allowances = {});

}  // namespace ctc::testing
