// Writes sums of products of integers, perhaps modulo a number, as terms over the naturals.
//
// An integer is a difference of two naturals. With a modulus each side is reduced by itself, so a
// modulus that turns out to be 0 leaves the arithmetic exact.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "core/program.hpp"

namespace ctc::backend {

/// A variable or a numeral; nothing stands for 0.
using Summand = std::optional<core::TermId>;

struct Difference {
  Summand plus{};
  Summand minus{};
};

class TermArithmetic {
 public:
  /// Each result is named in `bindings`, once. The modulus is a variable or a numeral.
  TermArithmetic(core::Program& program, std::vector<core::Binding>& bindings,
                 std::optional<core::TermId> modulus)
      : program_(program), bindings_(bindings), modulus_(modulus) {}

  /// `left * right + sum`, or something congruent.
  Summand multiply_add(Summand left, Summand right, Summand sum);
  Difference multiply_add(const Difference& left, const Difference& right, const Difference& sum);

  /// With one side 0, so that the sides do not outgrow the value.
  Difference cancelled(const Difference& value);

  /// The value, which is not negative unless there is a modulus other than 0.
  core::TermId natural(const Difference& value);

  core::TermId term_of(Summand value) { return value ? *value : program_.numeral(0); }

 private:
  core::TermId written(core::TermId left, core::TermId right, Summand sum);
  core::TermId named(core::Primitive primitive, core::TermId left, core::TermId right);
  [[nodiscard]] bool is_one(core::TermId term) const;

  core::Program& program_;
  std::vector<core::Binding>& bindings_;
  std::optional<core::TermId> modulus_;
  std::map<std::tuple<core::TermId, core::TermId, Summand>, core::TermId> results_;
};

}  // namespace ctc::backend
