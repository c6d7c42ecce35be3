// Guesses, from its arithmetic, whether code will outgrow a word.
//
// Two questions are asked of the same signs. Any value that compounds may end an attempt, but a
// second word is worth having only for long steps: short ones that fill one word soon fill two.
#pragma once

#include "backend/ir/ir.hpp"

namespace ctc::backend {

struct OverflowSigns {
  bool has_unbounded_step = false;  ///< A power, a numeral beyond a word, or a thunk.
  bool makes_closures = false;      ///< They may fill the region.

  /// It adds two variables or multiplies one, other than remainders and truths. Counting, and
  /// adding up those, would take years to fill a word.
  bool compounds = false;

  bool has_long_products = false;  ///< With no short factor, or kept to more bits than a word has.
  bool adds = false;               ///< With no short summand.
  bool has_long_values = false;    ///< Wrapped, or reduced by a modulus that may be long.

  void include(const OverflowSigns& other);

  [[nodiscard]] bool may_fail_in_words() const {
    return has_unbounded_step || makes_closures || compounds;
  }

  [[nodiscard]] bool may_want_two_words() const {
    return has_unbounded_step || has_long_products || (adds && has_long_values);
  }
};

/// Of a function of the word version, without those that it calls.
[[nodiscard]] OverflowSigns overflow_signs_of(const ir::Function& function);

}  // namespace ctc::backend
