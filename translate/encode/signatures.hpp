// Lets one function stand for functions of several types, by taking the arguments of them all.
//
// The k-th argument of a type is always the k-th of that type, and results are told apart by their
// types, so a function that is adapted to a wider signature and back is the same function.
#pragma once

#include <span>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

struct Signature {
  std::vector<core::Type> parameters;
  std::vector<core::Type> results;  ///< Distinct, and no functions. Several make a tuple.

  [[nodiscard]] static Signature of(core::Type type) {
    return {type.parameters(), {type.result()}};
  }

  [[nodiscard]] core::Type type() const;

  /// Widens this, at no higher level than the two had.
  void include(const Signature& other);
};

/// The body of a function of `parameters` at the signature `wanted`, which calls `function` at the
/// signature `given`. What one side lacks is a default.
[[nodiscard]] core::TermId adapted(core::Program& program, core::TermId function,
                                   const Signature& given, const Signature& wanted,
                                   std::span<const core::VariableId> parameters);

}  // namespace ctc::translate
