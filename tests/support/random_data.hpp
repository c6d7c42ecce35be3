// Random programs over random data types.
#pragma once

#include <string>

#include "core/derivation.hpp"
#include "support/property.hpp"

namespace ctc::testing {

struct DataProgramKind {
  /// In CT there is also a recursive group, which progresses by the fields that it matches.
  core::System system = core::System::T;

  bool may_hold_functions = true;

  /// `main` takes and gives data that holds no function, and not two numbers and a number.
  bool has_data_entry = false;

  /// `main` repeats its work as often as its first argument says, on the data that it last made.
  bool loops = false;
};

[[nodiscard]] std::string random_data_program(Choices& choices, const DataProgramKind& kind);

}  // namespace ctc::testing
