// The back end's own code for a source text, for tests of what it contains.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "backend/ir/ir.hpp"

namespace ctc::testing {

/// Of CT source, checked after each pass, and with no closed forms.
[[nodiscard]] backend::ir::Unit scheduled(const std::string& text,
                                          std::set<std::string, std::less<>> disabled = {});

/// The last of that name. It throws if there is none.
[[nodiscard]] const backend::ir::Function& function_named(const backend::ir::Module& module,
                                                          const std::string& name);

[[nodiscard]] std::size_t count_in(
    const backend::ir::Function& function,
    const std::function<bool(const backend::ir::Instruction&)>& is_counted);
[[nodiscard]] std::size_t count_in(const backend::ir::Function& function,
                                   backend::ir::Opcode opcode);

}  // namespace ctc::testing
