// A closed applicative term over the steps of a derivation.
#pragma once

#include <gmpxx.h>

#include <memory>
#include <optional>
#include <vector>

#include "core/derivation.hpp"

namespace ctc::core {

/// `successors` times `succ`, on `head` applied to `arguments`; or on 0, if there is no head.
struct Coterm {
  using Pointer = std::shared_ptr<const Coterm>;

  mpz_class successors{};
  std::optional<StepId> head{};
  std::vector<Pointer> arguments{};
  double redexes = 0;  ///< How many it has. Copying can make that more than a word holds.
};

}  // namespace ctc::core
