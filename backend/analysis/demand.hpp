// Finds the values that are surely needed, which can be computed at once and need no thunk.
//
// Recursion is assumed to need everything until shown otherwise, which is what finds accumulators.
// A closure's callers cannot tell which λ they have, so it needs what all λs of its type need.
#pragma once

#include <map>
#include <set>
#include <variant>
#include <vector>

#include "backend/analysis/call_shapes.hpp"
#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

/// What a call goes to: a definition, or any closure of a type.
using Callee = std::variant<core::DefinitionId, core::Type>;

class Demand {
 public:
  /// The program's calls must have been saturated, and its connectives expanded.
  explicit Demand(const core::Program& program);

  [[nodiscard]] const ClosureArities& arities() const { return arities_; }

  /// For each parameter, whether every call needs it.
  [[nodiscard]] const std::vector<bool>& of(Callee callee) const;

  /// Whether the body of a `let` needs its variable.
  [[nodiscard]] bool is_strict(core::TermId let) const { return strict_lets_[let]; }

 private:
  struct Signature {
    std::vector<bool> needed;
    std::set<core::DefinitionId> readers;
  };

  Signature& signature_of(core::Type closure);
  void narrow(Signature& signature, std::span<const core::VariableId> parameters,
              core::TermId body);
  void pass(Signature& signature, std::span<const core::TermId> arguments,
            core::VariableSet& needed);
  core::VariableSet needed_by(core::TermId term);
  core::VariableSet needed_by_all(std::span<const core::TermId> terms);
  core::VariableSet needed_by_case(const core::Case& form);
  core::VariableSet needed_by_call(const CallShape& call);

  const core::Program& program_;
  ClosureArities arities_;
  Store<core::DefinitionId, Signature> of_definitions_;
  std::map<core::Type, Signature> of_closures_;
  Store<core::TermId, bool> strict_lets_;
  std::set<core::DefinitionId> stale_;
  core::DefinitionId current_{};
};

}  // namespace ctc::backend
