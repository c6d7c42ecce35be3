#include "backend/ir/growth.hpp"

#include "base/components.hpp"

namespace ctc::backend {
namespace {

// In instructions. Each of the general version's is several blocks of LLVM's, and gains less.
constexpr std::size_t largest_inlined_word_function = 80;
constexpr std::size_t largest_inlined_general_function = 8;
constexpr std::size_t largest_inlining_function = 400;
constexpr std::size_t most_instructions_unrolled = 64;
constexpr unsigned deepest_unrolling = 3;
constexpr std::size_t largest_inlined_group = 8;
constexpr std::size_t most_cells_made_inline = 32;

struct Extent {
  std::size_t instructions = 0;
  std::size_t own_calls = 0;  ///< That are not tail calls.
  std::size_t cells = 0;
  std::vector<std::uint32_t> callees;

  void add(const ir::Block& block, ir::FunctionId owner, bool is_tail) {
    instructions += block.instructions.size();
    for (const ir::Instruction& instruction : block.instructions) {
      const bool in_tail = is_tail && &instruction == block.tail();
      for (const ir::Block& branch : instruction.branches) add(branch, owner, in_tail);
      if (instruction.makes_cell()) ++cells;
      if (instruction.opcode != ir::Opcode::Call) continue;
      if (instruction.function != owner) callees.push_back(index_of(instruction.function));
      if (instruction.function == owner && !in_tail) ++own_calls;
    }
  }
};

unsigned unrolling_of(const Extent& extent) {
  unsigned levels = 0;
  std::size_t deepest_level = extent.instructions * extent.own_calls;
  for (; deepest_level > 0 && deepest_level <= most_instructions_unrolled &&
         levels < deepest_unrolling;
       ++levels)
    deepest_level *= extent.own_calls;
  return levels;
}

}  // namespace

Store<ir::FunctionId, Growth> plan_growth(const ir::Module& module, const ModuleGraph& graph,
                                          ir::Version version) {
  const bool on_words = version == ir::Version::Words;
  Store<ir::FunctionId, Extent> extents(module.functions.size());
  Successors direct_calls;
  for (const ir::FunctionId id : module.functions.ids()) {
    extents[id].add(module.functions[id].body, id, true);
    direct_calls.push_back(extents[id].callees);
  }
  Store<ir::FunctionId, Growth> plan(module.functions.size());
  for (const Component& group : find_components(direct_calls).in_order) {
    for (const std::uint32_t node : group.nodes) {
      Extent& extent = extents[ir::FunctionId{node}];
      Growth& growth = plan[ir::FunctionId{node}];
      std::size_t grown = extent.instructions;
      for (const std::uint32_t callee : extent.callees) {
        if (plan[ir::FunctionId{callee}].may_be_inlined)
          grown += extents[ir::FunctionId{callee}].instructions;
      }
      growth.may_inline = grown <= largest_inlining_function;
      if (growth.may_inline) extent.instructions = grown;
      growth.makes_cells_inline =
          extent.cells <= most_cells_made_inline || graph.is_recursive(ir::FunctionId{node});
      growth.unrolling = on_words ? unrolling_of(extent) : 0;
      growth.may_be_inlined = group.nodes.size() <= largest_inlined_group &&
                              extent.instructions <= (on_words ? largest_inlined_word_function
                                                               : largest_inlined_general_function);
    }
  }
  return plan;
}

}  // namespace ctc::backend
