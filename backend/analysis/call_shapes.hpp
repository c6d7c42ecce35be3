// How calls divide their arguments between a definition and closures.
//
// The program is whole and monomorphic, so all closures of one type can take the same number of
// arguments at once: the fewest that any λ of that type has, or any call of that type gives.
#pragma once

#include <cstddef>
#include <map>

#include "core/program.hpp"

namespace ctc::backend {

/// A term as the definition that it calls, if any, and the arguments left for closures.
struct CallShape {
  core::TermId head;
  const core::Definition* callee = nullptr;
  core::DefinitionId callee_id{};
  std::span<const core::TermId> direct;
  std::span<const core::TermId> rest;
  core::Type rest_type;  ///< The type of what takes `rest`.
};

[[nodiscard]] CallShape call_shape_of(const core::Program& program, core::TermId term);

class ClosureArities {
 public:
  /// The program's calls must have been saturated.
  explicit ClosureArities(const core::Program& program);

  [[nodiscard]] std::size_t of(core::Type type) const { return arities_.at(type); }

  /// A λ as the parameters that its closure takes, and its body under them.
  [[nodiscard]] core::Abstraction open(const core::Program& program, core::TermId lambda) const;

 private:
  std::map<core::Type, std::size_t> arities_;
};

}  // namespace ctc::backend
