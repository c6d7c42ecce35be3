#include "support/scheduled.hpp"

#include <stdexcept>
#include <utility>

#include "backend/pipeline.hpp"
#include "support/programs.hpp"
#include "translate/lower/for_compilation.hpp"

namespace ctc::testing {

backend::ir::Unit scheduled(const std::string& text, std::set<std::string, std::less<>> disabled) {
  const Checked source = checked(text, System::CT);
  disabled.emplace("closed-forms");
  return backend::to_ir(translate::lower_for_compilation(source.program, source.standard),
                        {.disabled = std::move(disabled), .verify = true});
}

const backend::ir::Function& function_named(const backend::ir::Module& module,
                                            const std::string& name) {
  const backend::ir::Function* found = nullptr;
  for (const backend::ir::Function& function : module.functions) {
    if (function.name == name) found = &function;
  }
  if (found == nullptr) throw std::runtime_error("no function is called " + name);
  return *found;
}

std::size_t count_in(const backend::ir::Function& function,
                     const std::function<bool(const backend::ir::Instruction&)>& is_counted) {
  std::size_t count = 0;
  for_each_instruction(function.body, [&](const backend::ir::Instruction& instruction) {
    if (is_counted(instruction)) count += 1;
  });
  return count;
}

std::size_t count_in(const backend::ir::Function& function, backend::ir::Opcode opcode) {
  return count_in(function, [&](const backend::ir::Instruction& instruction) {
    return instruction.opcode == opcode;
  });
}

}  // namespace ctc::testing
