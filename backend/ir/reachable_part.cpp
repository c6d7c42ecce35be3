#include "backend/ir/reachable_part.hpp"

#include <utility>

namespace ctc::backend {

ir::Module reachable_part(ir::Module module, std::span<const ir::FunctionId> roots) {
  ir::Module part;
  Store<ir::FunctionId, std::optional<ir::FunctionId>> kept(module.functions.size());
  const auto keep = [&](ir::FunctionId id) {
    if (!kept[id]) kept[id] = part.functions.add(std::move(module.functions[id]));
    return *kept[id];
  };
  for (const ir::FunctionId root : roots) keep(root);
  for (std::uint32_t next = 0; next < part.functions.size(); ++next) {
    for_each_instruction(part.functions[ir::FunctionId{next}].body, [&](ir::Instruction& use) {
      if (use.names_function()) use.function = keep(use.function);
    });
  }
  for (const std::vector<ir::FunctionId>& family : module.families) {
    std::vector<ir::FunctionId>& members = part.families[part.families.add({})];
    for (const ir::FunctionId member : family) {
      if (kept[member]) members.push_back(*kept[member]);
    }
  }
  return part;
}

}  // namespace ctc::backend
