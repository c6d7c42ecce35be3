// The paper's rewrite system, in which each rule is a combinator and a derivation is a coterm.
//
// A step of the graph stands for its rule applied to its premisses, and is unfolded only as it
// fires, so terms stay finite. Nothing is shared: this is term rewriting, not the cost model.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "core/coterm.hpp"
#include "core/datum.hpp"

namespace ctc::translate {

enum class Strategy : std::uint8_t {
  Outermost,  ///< The head redex, or the one that a `cond` or `rec` is waiting for.
  Innermost,  ///< The leftmost with no redex inside it.
  Random,     ///< Any, each occurrence as likely as another.
};

class Rewriter {
 public:
  /// The derivation must be closed: it has no oracle and no `use`.
  Rewriter(const core::Derivation& steps, Strategy strategy, std::uint64_t seed)
      : steps_(steps), strategy_(strategy), random_(seed) {}

  using Term = core::Coterm::Pointer;

  [[nodiscard]] static Term numeral(mpz_class value);
  [[nodiscard]] Term apply(core::StepId head, std::vector<Term> arguments) const;

  /// Contracts one redex and names its rule, unless the term is normal.
  std::optional<core::Rule> reduce(Term& term);

  /// The value of a normal term that is no function. A function in it is 0.
  [[nodiscard]] core::Datum datum_in(const core::Coterm& normal) const;

 private:
  [[nodiscard]] bool is_constructed(const core::Coterm& term) const;
  [[nodiscard]] mpz_class size_of(const core::Coterm& normal) const;
  [[nodiscard]] Term by_constructor(core::StepId head, const std::vector<Term>& context) const;
  [[nodiscard]] bool is_redex(const core::Coterm& term) const;
  [[nodiscard]] Term applied(const Term& function, std::span<const Term> arguments) const;
  [[nodiscard]] Term contractum(const core::Coterm& redex) const;

  /// The argument in which to reduce, or nothing for the term itself.
  std::optional<std::size_t> choose(const core::Coterm& term);

  const core::Derivation& steps_;
  Strategy strategy_;
  std::mt19937_64 random_;
};

}  // namespace ctc::translate
