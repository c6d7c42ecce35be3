#include "backend/words/two_words.hpp"

#include <gmpxx.h>

#include <utility>

#include "backend/ir/module_graph.hpp"
#include "backend/ir/reachable_part.hpp"
#include "backend/words/overflow_signs.hpp"

namespace ctc::backend {
namespace {

/// Of a function and all that it calls.
struct Outlook {
  unsigned nested_loops = 0;
  bool is_unfit = false;
  OverflowSigns signs{};

  void include(const Outlook& other) {
    nested_loops = std::max(nested_loops, other.nested_loops);
    is_unfit = is_unfit || other.is_unfit;
    signs.include(other.signs);
  }

  [[nodiscard]] bool is_promising() const {
    return nested_loops == 1 && !is_unfit && signs.may_want_two_words();
  }
};

/// Every number is then evaluated, so that forcing and deferring do nothing.
void remove_laziness(ir::Function& function) {
  for (ir::Holding& holding : function.registers) holding.is_lazy = false;
  for_each_instruction(function.body, [](ir::Instruction& instruction) {
    const auto copy = [&](ir::Operand value) {
      instruction = {.opcode = ir::Opcode::Arithmetic,
                     .operands = {value, ir::small(0)},
                     .primitive = core::Primitive::Subtract,
                     .result = instruction.result};
    };
    if (instruction.opcode == ir::Opcode::Force || instruction.opcode == ir::Opcode::Defer)
      copy(instruction.operands.front());
    if (instruction.opcode == ir::Opcode::IsReady) copy(ir::small(1));
    if (instruction.opcode == ir::Opcode::Thunk) {
      instruction = {.opcode = ir::Opcode::Numeral,
                     .digits = mpz_class(mpz_class(1) << 128U).get_str(),
                     .result = instruction.result};
    }
  });
}

/// For each node of the module's graph, as it will be without laziness.
std::vector<Outlook> outlooks_in(const ir::Module& words) {
  const ModuleGraph graph(words);
  const Successors calls = graph.calls_without_forcing();
  std::vector<Outlook> outlooks(calls.size());
  for (const Component& group : find_components(calls).in_order) {
    Outlook shared;
    for (const std::uint32_t node : group.nodes) {
      for (const std::uint32_t callee : calls[node]) shared.include(outlooks[callee]);
      if (node >= words.functions.size()) continue;
      const ir::Function& function = words.functions[ir::FunctionId{node}];
      // Such a result would not fit the registers that a jump needs it in.
      const bool jumps_with_fields =
          graph.needs_jumps(node) && function.holding_of(function.body.result).is_unboxed;
      shared.include(
          {.is_unfit = jumps_with_fields ||
                       std::ranges::any_of(function.registers, &ir::Holding::is_function),
           .signs = overflow_signs_of(function)});
    }
    if (group.cyclic) ++shared.nested_loops;
    for (const std::uint32_t node : group.nodes) outlooks[node] = shared;
  }
  return outlooks;
}

}  // namespace

std::shared_ptr<const ir::Module> on_two_words(const ir::Module& words) {
  const std::vector<Outlook> outlooks = outlooks_in(words);
  std::vector<ir::FunctionId> roots = words.attempted;
  std::erase_if(roots, [&](ir::FunctionId id) { return !outlooks[index_of(id)].is_promising(); });
  if (roots.empty()) return nullptr;
  ir::Module wide = words;
  for (ir::Function& function : wide.functions) remove_laziness(function);
  wide = reachable_part(std::move(wide), roots);
  for (std::uint32_t index = 0; index < roots.size(); ++index)
    wide.attempted.push_back(ir::FunctionId{index});
  return std::make_shared<const ir::Module>(std::move(wide));
}

}  // namespace ctc::backend
