// Commands that must fail.
#pragma once

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {

/// The command must end with `status`, print nothing, and complain of `message`.
inline void check_failure(const Shell& shell, const std::string& command, int status,
                          const std::string& message) {
  INFO(command);
  const Outcome outcome = shell.run(command);
  CHECK(outcome.status == status);
  CHECK(outcome.out == "");
  CHECK_THAT(outcome.err, has(message));
}

}  // namespace ctc::testing
