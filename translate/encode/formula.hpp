// Writes the terms that encoding adds to a program: arithmetic, choices, loops and definitions.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace ctc::translate {

/// A term of type N, with C++'s operators. They leave out `+ 0`, `* 1` and the like.
class Formula {
 public:
  Formula(core::Program& program, core::TermId term) : program_(&program), term_(term) {}
  Formula(core::Program& program, core::VariableId variable)
      : Formula(program, program.local(variable)) {}

  [[nodiscard]] core::TermId term() const { return term_; }

  // The right operand is a `Formula` or a number.
  Formula operator+(const auto& right) const { return with(core::Primitive::Add, right); }
  Formula operator-(const auto& right) const { return with(core::Primitive::Subtract, right); }
  Formula operator*(const auto& right) const { return with(core::Primitive::Multiply, right); }
  Formula operator/(const auto& right) const { return with(core::Primitive::Divide, right); }
  Formula operator%(const auto& right) const { return with(core::Primitive::Remainder, right); }

  [[nodiscard]] Formula with(core::Primitive primitive, const Formula& right) const;
  [[nodiscard]] Formula with(core::Primitive primitive, const mpz_class& right) const;

  /// 2 to this power.
  [[nodiscard]] Formula as_exponent() const;

  /// `if this then yes else no`.
  [[nodiscard]] Formula decides(const Formula& yes, const Formula& no) const;

  /// A variable that `bindings` gives this value.
  Formula named(std::string name, std::vector<core::Binding>& bindings) const;

 private:
  core::Program* program_;
  core::TermId term_;
};

/// The branch at the position `selector`, or the last if there is none there.
[[nodiscard]] core::TermId branch_at(core::Program& program, core::TermId selector,
                                     std::span<const core::TermId> branches);

/// A function of `parameters` that may call itself up to `fuel` deep. `body` is given its name.
[[nodiscard]] core::TermId on_fuel(core::Program& program, core::TermId fuel,
                                   std::span<const core::VariableId> parameters, core::Type result,
                                   const std::function<core::TermId(core::TermId)>& body);

/// Works out the definition's type.
core::DefinitionId add_definition(core::Program& program, core::Definition definition);

}  // namespace ctc::translate
