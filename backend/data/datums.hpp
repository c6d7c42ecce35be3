// Values that hold no function, between the runtime's form and the reference evaluator's.
#pragma once

#include <span>

#include "core/datum.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {

/// Takes one datum from the front of `items`. The value is the caller's.
[[nodiscard]] runtime::Value take_value(core::Type type, std::span<const mpz_class>& items);

/// It borrows the value.
void append_datum(core::Type type, runtime::Value value, core::Datum& items);

}  // namespace ctc::backend
