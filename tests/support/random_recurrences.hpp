// Random linear recurrences in several values, written in many ways, and near misses of them.
#pragma once

#include <string>

#include "support/property.hpp"

namespace ctc::testing {

/// CT source whose entry takes three operands and a count. The operands serve as weights, initial
/// values and moduli. If it `has_stand_ins`, an operand of 4 stands for a term that is
/// unaffordable, and one of 5 for a number whose powers are.
[[nodiscard]] std::string random_recurrence(Choices& choices, bool has_stand_ins);

}  // namespace ctc::testing
