// Sequent derivations and regular coderivations, as finite graphs of steps.
#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/components.hpp"
#include "base/error.hpp"
#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/primitive.hpp"
#include "core/type.hpp"

namespace ctc::core {

enum class System : std::uint8_t { T, CT };

[[nodiscard]] constexpr std::string_view name_of(System system) {
  return system == System::T ? "T" : "CT";
}

struct Sequent {
  std::vector<Type> context;
  Type result;

  /// The type `Γ -> τ` of the functional that `Γ => τ` denotes.
  [[nodiscard]] Type type() const { return Type::function(context, result); }
  bool operator==(const Sequent&) const = default;
};

enum class Rule : std::uint8_t {
  Identity,
  Zero,
  Numeral,
  Successor,
  Exchange,
  Weakening,
  Contraction,
  Structural,
  Cut,
  Left,
  Right,
  Cond,
  Rec,
  Construct,
  Case,
  Size,
  Use,
  Oracle,
};

/// The rules as the source spells them. `Oracle` has no spelling of its own: it is a `use`.
inline constexpr std::array<std::string_view, 17> rule_names{
    "id", "zero", "num",  "succ", "ex",  "wk",   "cntr", "struct", "cut",
    "L",  "R",    "cond", "rec",  "con", "case", "size", "use"};

[[nodiscard]] std::string_view name_of(Rule rule);

/// Whether the rule acts on one position of its conclusion's context.
[[nodiscard]] bool has_principal(Rule rule);

/// Whether it has a premiss for each constructor of that position's type.
[[nodiscard]] bool is_by_constructors(Rule rule);

struct Step {
  Sequent conclusion{};
  Rule rule = Rule::Identity;
  std::vector<StepId> premisses{};

  std::uint32_t principal = 0;             ///< From 0, for the rules that have one.
  std::vector<std::uint32_t> selection{};  ///< `struct`: the positions kept, from 0.
  mpz_class numeral{};                     ///< `num`.
  std::uint32_t constructor = 0;           ///< `con`.
  DefinitionId used{};                     ///< `use`.
  Primitive oracle{};                      ///< `Oracle`.

  std::string label{};
  Location location{};
};

/// The step's conclusion must be one that its rule can have.
[[nodiscard]] std::size_t premiss_count(const Step& step);

/// Any step may be a premiss of any steps, so one graph can hold many roots.
using Derivation = Store<StepId, Step>;

/// The position that a rule acts on when none is given, in a context of `length` types.
[[nodiscard]] std::int64_t default_principal(Rule rule, std::size_t length);

/// Adds a copy of `more` at the end of `derivation`, and returns the copy's first step.
StepId append(Derivation& derivation, const Derivation& more);

[[nodiscard]] Components components_of(const Derivation& derivation);

/// Whether it has neither a cycle nor a `cond`.
[[nodiscard]] bool could_be_in_t(const Derivation& derivation);

/// The steps above `root`, itself first, each before the premisses that it is the first to reach.
[[nodiscard]] std::vector<StepId> steps_from(const Derivation& derivation, StepId root);

[[nodiscard]] std::string to_string(const Sequent& sequent);

}  // namespace ctc::core
