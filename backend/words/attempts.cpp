#include "backend/words/attempts.hpp"

#include <utility>

#include "backend/ir/module_graph.hpp"
#include "backend/ir/reachable_part.hpp"

namespace ctc::backend {
namespace {

bool touches_cells(const ir::Function& function) {
  bool found = false;
  const auto note = [&](ir::Register held) {
    found = found || function.registers[held].is_boxed_data();
  };
  std::ranges::for_each(function.captures, note);
  std::ranges::for_each(function.parameters, note);
  for_each_instruction(function.body, [&](const ir::Instruction& instruction) {
    instruction.for_each_result(note);
  });
  return found;
}

std::vector<ir::FunctionId> definitions_without_cells(const ir::Module& module) {
  std::vector<std::uint32_t> touching;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (touches_cells(module.functions[id])) touching.push_back(index_of(id));
  }
  const std::vector<bool> needs_cells = ModuleGraph(module).with_their_users(std::move(touching));
  std::vector<ir::FunctionId> definitions;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (!needs_cells[index_of(id)] && module.functions[id].kind == ir::Function::Kind::Definition)
      definitions.push_back(id);
  }
  return definitions;
}

}  // namespace

ir::Module choose_attempts(ir::Module words) {
  const std::vector<ir::FunctionId> kept = definitions_without_cells(words);
  words = reachable_part(std::move(words), kept);
  const ModuleGraph graph(words);
  const auto takes_numbers = [&](ir::FunctionId id) {
    const ir::Function& candidate = words.functions[id];
    // A constant of function type would have to outlive the region.
    return candidate.kind == ir::Function::Kind::Definition && candidate.origin &&
           !candidate.is_reshaped && !graph.effects_of(index_of(id)).reads_function_constant &&
           !candidate.holding_of(candidate.body.result).is_function() &&
           std::ranges::none_of(candidate.parameters, [&](ir::Register held) {
             return candidate.registers[held].is_function();
           });
  };
  // The later an attempt starts the less an overflow undoes, so a function that only calls others
  // that can be attempted is left to the general version.
  std::vector<bool> is_last_chance(words.functions.size());
  for (const ir::FunctionId id : words.functions.ids()) {
    if (takes_numbers(id)) continue;
    for (const std::uint32_t user : graph.users()[index_of(id)]) is_last_chance[user] = true;
  }
  for (const ir::FunctionId id : words.functions.ids()) {
    if (takes_numbers(id) && (graph.is_recursive(id) || is_last_chance[index_of(id)]))
      words.attempted.push_back(id);
  }
  return words;
}

}  // namespace ctc::backend
