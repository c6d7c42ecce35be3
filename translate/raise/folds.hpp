// Makes the recursor of a data type for a loop that falls to direct fields of one parameter.
//
// Each case of the recursor is the member's body with the parameter's constructor known, and in it
// each falling call is the previous value at its own field. What the body does outside its matches
// on the parameter is then written in every case. If that is long, the body is written once
// instead, as a step that all the cases call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#include "core/program.hpp"
#include "translate/raise/bodies.hpp"

namespace ctc::translate {

/// The loop at a smaller measure, as a returning call needs it.
using Again = std::function<core::TermId(kernel::CallId)>;

struct StructuralLoop {
  const core::Definition& member;
  std::uint32_t counter;  ///< The position of the parameter.
  Branch branch;
  core::Type state;
  std::string name_of_previous;
  core::Tag tag;  ///< For the previous values.
  bool may_repeat_body;

  /// One round of the loop in a branch, at a value of the parameter.
  std::function<core::TermId(const Branch&, core::TermId, const Again&)> round;
};

/// The loop at `subject`, as a term of its state's type.
[[nodiscard]] core::TermId fold_for(core::Program& program, const RecursiveGroup& group,
                                    const StructuralLoop& loop, core::TermId subject);

}  // namespace ctc::translate
