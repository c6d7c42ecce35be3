// One type for several functions, so that one recursor can compute them all.
//
// The state is a tag, if there is more than one function, and the union of their parameters. A
// function pads the slots that it does not use with defaults. Where the functions end in different
// types, the result is a tuple of those, padded likewise. No type in either is higher than one of
// theirs.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

class StateType {
 public:
  struct Signature {
    std::vector<core::Variable> parameters;

    /// The parameters that the recursor needs no slot for, since they are in scope around it.
    std::vector<bool> left_out;

    core::Type result;
  };

  explicit StateType(std::vector<Signature> functions);

  [[nodiscard]] core::Type type() const;

  /// The function at `index`, applied to any number of arguments, given `all` of this type.
  [[nodiscard]] core::TermId call(core::Program& program, core::TermId all, std::size_t index,
                                  std::vector<core::TermId> arguments) const;

  /// The term of this type that stands for `functions`. `in_scope` gives the parameters left out.
  [[nodiscard]] core::TermId join(core::Program& program, std::span<const core::TermId> functions,
                                  std::span<const core::TermId> in_scope) const;

  /// For each of a function's arguments, its slot.
  using Places = std::vector<std::optional<std::size_t>>;

  /// Of all the arguments of the function at `index`, among those of the type. A tag is the first.
  [[nodiscard]] Places places_of(std::size_t index) const;

  /// Where its value is in the result, if that is a tuple of several.
  [[nodiscard]] std::optional<std::size_t> component_of(std::size_t index) const;

 private:
  struct Union {
    std::vector<core::Variable> slots;
    std::vector<Places> places;

    void add(std::span<const core::Variable> parameters, const std::vector<bool>& left_out);
    [[nodiscard]] std::vector<core::Type> types() const;
    [[nodiscard]] std::vector<core::TermId> padded(core::Program& program, std::size_t index,
                                                   std::span<const core::TermId> arguments) const;
  };

  [[nodiscard]] core::Type result() const;
  [[nodiscard]] bool is_tagged() const { return functions_.size() > 1; }
  [[nodiscard]] core::TermId widened(core::Program& program, std::size_t index,
                                     core::TermId value) const;
  [[nodiscard]] core::TermId narrowed(core::Program& program, std::size_t index,
                                      core::TermId value) const;

  std::vector<Signature> functions_;
  Union parameters_;
  Union results_;                 ///< The arguments that the results take in their turn.
  std::vector<core::Type> ends_;  ///< What they give then, each type once.
};

/// `fun parameters => body`, less the trailing parameters that the body only passes on.
[[nodiscard]] core::TermId eta_reduced(core::Program& program,
                                       std::span<const core::VariableId> parameters,
                                       core::TermId body);

}  // namespace ctc::translate
