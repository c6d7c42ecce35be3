// Definitions that give a far term of a linear recurrence, shared by all recurrences of an order.
//
// If s(t + k) = c_0 s(t) + ... + c_(k-1) s(t + k - 1), and x^n leaves the remainder r modulo
// x^k - c_(k-1) x^(k-1) - ... - c_0, then s(n) = r_0 s(0) + ... + r_(k-1) s(k - 1) (Fiduccia,
// 1985). The remainder is squared once for each bit of n, from the top, so the last squaring is
// most of the work and nothing outgrows the result. A square is taken by Horner's rule, in a loop,
// so that the code is linear in k.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "backend/recurrences/term_arithmetic.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// What tells one of the definitions from another.
struct PoweringKind {
  enum class Result : std::uint8_t { Iterate, Term, Remainder };
  enum class Modulus : std::uint8_t { None, Word, Given };

  Result result = Result::Term;
  Modulus modulus = Modulus::None;
  std::size_t order = 1;
  bool is_signed = false;

  auto operator<=>(const PoweringKind&) const = default;
};

/// Whether any has a side that is taken away, which makes powering several times as dear.
[[nodiscard]] bool is_signed(const std::vector<Difference>& coefficients);

/// Each of these needs all its operands. `count` is 2 or more, and so is an order.
class Powering {
 public:
  using Modulus = std::optional<core::TermId>;

  explicit Powering(core::Program& program) : program_(program) {}

  /// What `count` rounds of `factor * s + term` make of `start`.
  core::TermId iterate(core::TermId count, core::TermId factor, core::TermId term,
                       core::TermId start, Modulus modulus);

  core::TermId term(core::TermId count, const std::vector<Difference>& coefficients,
                    const std::vector<core::TermId>& first_terms, Modulus modulus);

  /// The r of the formula, for sequences to share. It passes through a tuple, which keeps its
  /// callers from having a word version.
  std::vector<Difference> remainder(core::TermId count, const std::vector<Difference>& coefficients,
                                    std::vector<core::Binding>& bindings);

 private:
  core::TermId call(PoweringKind kind, std::vector<core::TermId> arguments, Modulus modulus);

  core::Program& program_;
  std::map<PoweringKind, core::DefinitionId> made_;
  std::optional<core::DefinitionId> top_bit_;
};

}  // namespace ctc::backend
