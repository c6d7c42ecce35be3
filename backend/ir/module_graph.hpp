// What follows from who calls whom in a module: loops of tail calls, and who may allocate.
#pragma once

#include <cstdint>
#include <vector>

#include "backend/ir/ir.hpp"
#include "base/components.hpp"

namespace ctc::backend {

/// The nodes of its graphs are the functions, then each family of closures, then all thunks as one.
class ModuleGraph {
 public:
  struct Effects {
    bool allocates = false;
    bool reads_function_constant = false;
  };

  explicit ModuleGraph(const ir::Module& module);

  /// The node that a `Call` or an `Apply` goes to.
  [[nodiscard]] std::uint32_t target_of(const ir::Instruction& call) const;

  /// Of a node and all that it calls.
  [[nodiscard]] const Effects& effects_of(std::uint32_t node) const { return effects_[node]; }
  [[nodiscard]] bool is_recursive(ir::FunctionId id) const { return all_.around(id).cyclic; }

  /// The nodes in groups that call each other by tail calls.
  [[nodiscard]] const Components& tail_groups() const { return tails_; }

  /// The callees of each node, if forcing a thunk were to call nothing.
  [[nodiscard]] Successors calls_without_forcing() const;

  /// Whether a tail call from `caller` can lead, by tail calls, back to it.
  [[nodiscard]] bool closes_loop(ir::FunctionId caller, const ir::Instruction& tail_call) const {
    return tails_.together(index_of(caller), target_of(tail_call));
  }

  /// Whether the node needs the convention in which every tail call is a jump. The closures of a
  /// family agree; a function that only calls itself does not, for that is a loop.
  [[nodiscard]] bool needs_jumps(std::uint32_t node) const { return needs_jumps_[node]; }

  /// For each function, those that call it or make it.
  [[nodiscard]] const std::vector<std::vector<std::uint32_t>>& users() const { return users_; }

  /// For each function, whether it is one of these or uses one, however indirectly.
  [[nodiscard]] std::vector<bool> with_their_users(std::vector<std::uint32_t> functions) const;

  [[nodiscard]] bool has_lazy_functions() const { return has_lazy_functions_; }

 private:
  void scan(ir::FunctionId id, const ir::Block& block, bool is_tail);
  void settle_conventions();

  const ir::Module& module_;
  std::uint32_t thunks_node_;
  Successors calls_;
  Successors tail_calls_;
  std::vector<std::vector<std::uint32_t>> users_;
  std::vector<Effects> effects_;
  std::vector<bool> needs_jumps_;
  Components all_;
  Components tails_;
  bool has_lazy_functions_ = false;
};

}  // namespace ctc::backend
