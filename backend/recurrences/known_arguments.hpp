// What every caller guarantees of a parameter: a bound on it, and that it costs nothing to ask for.
#pragma once

#include <cstdint>
#include <limits>

#include "backend/analysis/demand.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

class KnownArguments {
 public:
  static constexpr std::uint64_t unbounded = std::numeric_limits<std::uint32_t>::max();

  KnownArguments(const core::Program& program, const Components& groups, const Demand& demand);

  [[nodiscard]] std::uint64_t bound_of(core::TermId term) const;

  /// Whether it has been computed, or will be in any case.
  [[nodiscard]] bool is_at_hand(core::VariableId variable) const { return of(variable).is_at_hand; }

 private:
  struct Known {
    std::uint64_t bound = 0;
    bool is_at_hand = true;
  };

  [[nodiscard]] Known of(core::VariableId variable) const;
  [[nodiscard]] Known of(core::TermId term) const;
  void admit(core::VariableId variable, Known value);
  void visit(core::TermId term);
  void settle(const Component& group);

  const core::Program& program_;
  const Demand& demand_;
  Store<core::VariableId, Known> known_;
  bool has_changed_ = false;
};

}  // namespace ctc::backend
