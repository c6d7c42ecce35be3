// How the definitions of one file reach each other, and whether its system allows that.
#pragma once

#include <span>
#include <vector>

#include "base/components.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/scope.hpp"

namespace ctc::frontend {

class Recursion {
 public:
  /// Resolves the names in `declarations`, which are consecutive, and marks the recursive ones.
  Recursion(syntax::Forest& forest, std::span<const syntax::DeclarationId> declarations,
            const Surroundings& surroundings);

  /// Whether there is a cycle, a `let rec` or a `cond`.
  [[nodiscard]] bool needs_ct() const;

  /// Refuses a cycle of names in T, and a cycle through `use` in either system.
  void check(core::System system, Refusals& refusals);

  /// Taints the definitions that reach one that is not sound.
  void spread_taint();

  /// The mutually recursive definitions, callees first.
  [[nodiscard]] std::vector<std::vector<syntax::DeclarationId>> groups() const;

 private:
  void check_cycle(std::uint32_t node, core::System system) const;
  [[nodiscard]] bool is_own(syntax::DeclarationId id) const;
  [[nodiscard]] std::uint32_t node_of(syntax::DeclarationId id) const;
  [[nodiscard]] const Mention& mention_on_cycle(std::uint32_t node) const;

  syntax::Forest& forest_;
  std::span<const syntax::DeclarationId> declarations_;
  std::vector<std::vector<Mention>> mentions_;
  Components components_;
};

}  // namespace ctc::frontend
