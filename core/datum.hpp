// Values that hold no function, laid out flat so that none is too deep to copy, compare or print.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

#include "core/type.hpp"

namespace ctc::core {

/// A number is itself. A constructed value is the position of its constructor, and then each of its
/// fields in turn. So `[7]` is 1, 7, 0, and only the type tells how to read it. Where a result
/// holds a function after all, that is one item, which tells nothing and is printed `<function>`.
using Datum = std::vector<mpz_class>;

/// As the source spells it.
[[nodiscard]] std::string to_string(Type type, const Datum& datum);

}  // namespace ctc::core
