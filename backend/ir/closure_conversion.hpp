// Gives each definition, λ and thunk that is reached a function of the module. A λ or a thunk
// captures what is free in it.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "backend/analysis/demand.hpp"
#include "backend/ir/block_builder.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {

class ClosureConversion {
 public:
  /// A function that has been asked for, and has no body yet.
  struct Pending {
    ir::FunctionId function{};
    core::Abstraction code;
    std::optional<Callee> callee;  ///< Nothing for a thunk.
    std::vector<std::pair<core::VariableId, ir::Operand>> captured{};
  };

  ClosureConversion(const core::Program& program, core::FreeVariables& free, ir::Module& module)
      : program_(program), free_(free), module_(module), functions_(program.definitions.size()) {}

  ir::FunctionId function_of(core::DefinitionId id);
  ir::FamilyId family_of(core::Type type);

  /// The function of no arguments that reads a numeral too long for a word.
  ir::FunctionId reader_of(const mpz_class& numeral);

  /// Emits the closure or thunk for `term`, whose function is to run `code`.
  ir::Operand record(ir::Function::Kind kind, core::TermId term, core::Abstraction code,
                     BlockBuilder& builder);

  std::optional<Pending> next();

 private:
  const core::Program& program_;
  core::FreeVariables& free_;
  ir::Module& module_;
  Store<core::DefinitionId, std::optional<ir::FunctionId>> functions_;
  std::map<core::Type, ir::FamilyId> families_;
  std::map<mpz_class, ir::FunctionId> readers_;
  std::deque<Pending> pending_;
};

}  // namespace ctc::backend
