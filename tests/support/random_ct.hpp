// Random programs of CT that progress.
#pragma once

#include <cstddef>
#include <string>

#include "support/property.hpp"

namespace ctc::testing {

inline constexpr std::size_t random_ct_arity = 3;

/// Source whose entry takes `random_ct_arity` numbers. Its definitions call each other with
/// arguments permuted, copied and dropped, from under λs and through other functions.
[[nodiscard]] std::string random_ct_program(Choices& choices);

}  // namespace ctc::testing
