// How many arguments a function takes before it does any work.
//
// A term of arity 1 or more reaches a λ in a bounded number of steps, so it can be evaluated again
// at every call with no loss of sharing. That is what lowering does to the functions that it
// removes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::translate {

class Arities {
 public:
  /// Whether a sum, say, counts as work.
  enum class Numbers : std::uint8_t { Short, MayBeLong };

  Arities(const core::Program& program, const Components& groups, Numbers numbers = Numbers::Short);

  /// Says what a variable is bound to, for the terms in its scope.
  void assume(core::VariableId variable, std::size_t arity) { of_variables_[variable] = arity; }

  [[nodiscard]] std::size_t of(core::DefinitionId id) const { return of_definitions_[id]; }
  std::size_t of(core::TermId term);

  /// The arity of the whole once its number or its data is known.
  std::size_t of_branches(const core::Match& match);
  std::size_t of_branches(const core::Rec& rec);
  std::size_t of_branches(std::span<const core::Arm> arms);

 private:
  void settle(const Component& group);
  bool is_cheap(core::TermId term);
  [[nodiscard]] bool is_short(core::TermId operand) const;

  const core::Program& program_;
  const Components& groups_;
  Numbers numbers_;
  Store<core::DefinitionId, std::size_t> of_definitions_;
  Store<core::VariableId, std::size_t> of_variables_;

  /// A predecessor counts as short in any case: the match that made it went through its digits.
  Store<core::VariableId, bool> is_short_;

  /// A call into this group is a loop, and so work, once it has its parameters.
  const Component* looping_ = nullptr;
};

/// Whether the step of `rec`, applied once to `arguments` arguments, applies its previous value at
/// most once, to as many. Then there is nothing to share, whatever the arity.
[[nodiscard]] bool uses_previous_once(const core::Program& program, const core::Rec& rec,
                                      std::size_t arguments);

/// The same of each previous value of each arm.
[[nodiscard]] bool uses_previous_once(const core::Program& program, const core::Fold& fold,
                                      std::size_t arguments);

}  // namespace ctc::translate
