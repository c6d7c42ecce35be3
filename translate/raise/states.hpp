// One type for several functions, so that one recursor can compute them all.
//
// The state is a tag, if there is more than one function, and the union of their parameters. A
// function pads the slots that it does not use with zeros. No type in it is higher than one of
// theirs.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

/// The functional that is 0 everywhere.
[[nodiscard]] kernel::TermId zero_at(kernel::Program& program, kernel::Type type);

class StateType {
 public:
  struct Signature {
    std::vector<kernel::Variable> parameters;

    /// The parameters that the recursor needs no slot for, since they are in scope around it.
    std::vector<bool> left_out;

    kernel::Type result;
  };

  explicit StateType(std::vector<Signature> functions);

  [[nodiscard]] kernel::Type type() const;

  /// The function at `index`, applied to any number of arguments, given `all` of this type.
  [[nodiscard]] kernel::TermId call(kernel::Program& program, kernel::TermId all, std::size_t index,
                                    std::vector<kernel::TermId> arguments) const;

  /// The term of this type that stands for `functions`. `in_scope` gives the parameters left out.
  [[nodiscard]] kernel::TermId join(kernel::Program& program,
                                    std::span<const kernel::TermId> functions,
                                    std::span<const kernel::TermId> in_scope) const;

 private:
  /// For each of a function's arguments, its slot.
  using Places = std::vector<std::optional<std::size_t>>;

  struct Union {
    std::vector<kernel::Variable> slots;
    std::vector<Places> places;

    void add(std::span<const kernel::Variable> parameters, const std::vector<bool>& left_out);
    [[nodiscard]] std::vector<kernel::Type> types() const;
    [[nodiscard]] std::vector<kernel::TermId> padded(
        kernel::Program& program, std::size_t index,
        std::span<const kernel::TermId> arguments) const;
  };

  [[nodiscard]] kernel::Type result() const { return kernel::Type::function(results_.types(), {}); }
  [[nodiscard]] bool is_tagged() const { return functions_.size() > 1; }
  [[nodiscard]] kernel::TermId widened(kernel::Program& program, std::size_t index,
                                       kernel::TermId value) const;
  [[nodiscard]] kernel::TermId narrowed(kernel::Program& program, std::size_t index,
                                        kernel::TermId value) const;

  std::vector<Signature> functions_;
  Union parameters_;
  Union results_;  ///< The arguments that the results take in their turn.
};

/// `fun parameters => body`, less the trailing parameters that the body only passes on.
[[nodiscard]] kernel::TermId eta_reduced(kernel::Program& program,
                                         std::span<const kernel::VariableId> parameters,
                                         kernel::TermId body);

}  // namespace ctc::translate
