#include "backend/ir/module_graph.hpp"

#include <algorithm>

namespace ctc::backend {

ModuleGraph::ModuleGraph(const ir::Module& module)
    : module_(module),
      thunks_node_(static_cast<std::uint32_t>(module.functions.size() + module.families.size())),
      calls_(thunks_node_ + 1),
      users_(module.functions.size()),
      effects_(calls_.size()) {
  for (const ir::FamilyId family : module.families.ids()) {
    for (const ir::FunctionId closure : module.families[family]) {
      calls_[module.functions.size() + index_of(family)].push_back(index_of(closure));
    }
  }
  tail_calls_ = calls_;
  for (const ir::FunctionId id : module.functions.ids()) scan(id, module.functions[id].body, true);
  all_ = find_components(calls_);
  tails_ = find_components(tail_calls_);
  settle_conventions();

  for (const Component& component : all_.in_order) {
    Effects shared;
    const auto include = [&](std::uint32_t node) {
      shared.allocates = shared.allocates || effects_[node].allocates;
      shared.reads_function_constant =
          shared.reads_function_constant || effects_[node].reads_function_constant;
    };
    for (const std::uint32_t node : component.nodes) {
      include(node);
      std::ranges::for_each(calls_[node], include);
    }
    for (const std::uint32_t node : component.nodes) effects_[node] = shared;
  }
}

std::uint32_t ModuleGraph::target_of(const ir::Instruction& call) const {
  return call.opcode == ir::Opcode::Apply
             ? static_cast<std::uint32_t>(module_.functions.size()) + index_of(call.family)
             : index_of(call.function);
}

Successors ModuleGraph::calls_without_forcing() const {
  Successors calls = calls_;
  calls[thunks_node_].clear();
  return calls;
}

std::vector<bool> ModuleGraph::with_their_users(std::vector<std::uint32_t> functions) const {
  std::vector<bool> is_found(users_.size());
  while (!functions.empty()) {
    const std::uint32_t node = functions.back();
    functions.pop_back();
    if (is_found[node]) continue;
    is_found[node] = true;
    functions.insert(functions.end(), users_[node].begin(), users_[node].end());
  }
  return is_found;
}

void ModuleGraph::scan(ir::FunctionId id, const ir::Block& block, bool is_tail) {
  using ir::Opcode;
  const std::uint32_t node = index_of(id);
  for (const ir::Instruction& instruction : block.instructions) {
    const Opcode opcode = instruction.opcode;
    const bool in_tail = is_tail && &instruction == block.tail();
    const bool gives_function =
        instruction.result && module_.functions[id].registers[*instruction.result].is_function();
    for (const ir::Block& branch : instruction.branches) scan(id, branch, in_tail);
    if (opcode == Opcode::Call || opcode == Opcode::Apply || opcode == Opcode::Constant) {
      calls_[node].push_back(target_of(instruction));
      if (in_tail) tail_calls_[node].push_back(target_of(instruction));
    }
    if (instruction.names_function()) users_[index_of(instruction.function)].push_back(node);
    if (opcode == Opcode::Closure || opcode == Opcode::Thunk) effects_[node].allocates = true;
    if (opcode == Opcode::Constant && gives_function) effects_[node].reads_function_constant = true;
    if (opcode == Opcode::Force) calls_[node].push_back(thunks_node_);
    if (opcode == Opcode::Thunk) {
      calls_[thunks_node_].push_back(index_of(instruction.function));
      has_lazy_functions_ = has_lazy_functions_ || gives_function;
    }
  }
}

void ModuleGraph::settle_conventions() {
  for (std::uint32_t node = 0; node < calls_.size(); ++node)
    needs_jumps_.push_back(tails_.around(node).nodes.size() > 1);
  for (const ir::FamilyId family : module_.families.ids()) {
    const std::size_t node = module_.functions.size() + index_of(family);
    for (const std::uint32_t closure : tail_calls_[node])
      needs_jumps_[closure] = needs_jumps_[node];
  }
}

}  // namespace ctc::backend
