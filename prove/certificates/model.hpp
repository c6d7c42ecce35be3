// Functions that stand for the CT definitions, and what the definitions then say of them.
#pragma once

#include <map>
#include <string_view>

#include "prove/certificates/equations.hpp"
#include "prove/steps/equator.hpp"
#include "prove/terms/import.hpp"

namespace ctc::prove {

class Model {
 public:
  Model(Syntax& syntax, const Equations& system) : equations(system), syntax_(syntax) {}

  /// The same but for some functions. It must not outlive this one.
  [[nodiscard]] Model with(std::map<core::DefinitionId, Expr> others) const;

  [[nodiscard]] Expr operator[](core::DefinitionId id) const;

  [[nodiscard]] Importer importer() const;

  /// Variables for all the arguments, with the source's names.
  [[nodiscard]] Exprs arguments_for(core::DefinitionId id) const;

  [[nodiscard]] Exprs preconditions(core::DefinitionId id, const Exprs& arguments) const;
  [[nodiscard]] Exprs norms(core::DefinitionId id, const Exprs& arguments) const;

  /// That a call is its body, with its calls through helpers in view. It has no proof.
  [[nodiscard]] Law equation(core::DefinitionId id) const;

  /// The same with the body as it was written.
  [[nodiscard]] Law written_equation(core::DefinitionId id) const;

  /// That `function` is the definition's, wherever the preconditions hold.
  [[nodiscard]] Law agreement(core::DefinitionId id, Expr function) const;

  /// What a copy of a helper stands for, with no other copy in it.
  [[nodiscard]] Expr meaning_of_copy(core::DefinitionId id) const;

  /// Reports that a proof about the definition was not found, unless it was.
  Expr require(Expr proof, core::DefinitionId id, std::string_view what) const;

  [[noreturn]] void give_up(core::DefinitionId id, std::string_view reason) const;

  const Equations& equations;
  std::map<core::DefinitionId, Expr> functions;

 private:
  Syntax& syntax_;
  const Model* base_ = nullptr;
};

}  // namespace ctc::prove
