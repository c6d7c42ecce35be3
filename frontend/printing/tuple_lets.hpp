// Recognises the terms that `let (a, b) = p in e` stands for.
//
// That is read by need: as a match where `p` has been computed or is surely needed, and otherwise
// as a `let` for each component.
#pragma once

#include <cstddef>
#include <optional>
#include <unordered_set>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {

struct TupleLet {
  core::TermId tuple;
  std::vector<std::optional<core::VariableId>> components;
  core::TermId body;

  [[nodiscard]] std::vector<core::VariableId> variables() const;
};

/// The position of the component that a match on a tuple does no more than return.
[[nodiscard]] std::optional<std::size_t> projected_in(const core::Program& program,
                                                      const core::Case& form);

class TupleLets {
 public:
  TupleLets(const core::Program& program, core::FreeVariables& free, bool is_recursive)
      : program_(program), free_(free), is_recursive_(is_recursive) {}

  /// Records that a variable is printed as a field of a pattern, and so has been computed.
  void add_field(core::VariableId field) { fields_.insert(field); }

  /// `term` as a `Case`, also if it first gives what it matches a name that has no other use.
  std::optional<core::Case> as_case(core::TermId term);

  std::optional<TupleLet> as_let(core::TermId term);

 private:
  std::optional<TupleLet> of_match(const core::Case& form);
  std::optional<TupleLet> of_projections(core::TermId term);

  const core::Program& program_;
  core::FreeVariables& free_;
  bool is_recursive_;
  std::unordered_set<core::VariableId> fields_;
};

}  // namespace ctc::frontend
