// Random declarations of data types, and random values of them.
#pragma once

#include <string>
#include <vector>

#include "core/datum.hpp"
#include "support/property.hpp"

namespace ctc::testing {

struct RandomTypes {
  std::string declarations;

  /// Instances of them, some lists and tuples, and all the data that those hold.
  std::vector<core::Type> data;
};

/// They may have parameters, be mutual or nested, and if allowed hold functions.
[[nodiscard]] RandomTypes random_types(Choices& choices, bool may_hold_functions);

/// For one of those types that holds no function. Some numbers are close to powers of two.
[[nodiscard]] core::Datum random_datum(Choices& choices, core::Type type, unsigned depth = 4);

}  // namespace ctc::testing
