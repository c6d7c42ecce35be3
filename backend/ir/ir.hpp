// The back end's own representation: first-order functions on words, in which laziness, closures
// and reference counts are all explicit. Control flow is nested blocks and calls.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/primitive.hpp"
#include "core/type.hpp"

namespace ctc::backend::ir {

/// The two versions of a program; see runtime/abi.hpp and runtime/words.hpp.
enum class Version : std::uint8_t { General, Words };

enum class Register : std::uint32_t {};
enum class FunctionId : std::uint32_t {};

/// The closures of one type, any of which a call of that type may reach.
enum class FamilyId : std::uint32_t {};

struct Holding {
  core::Type type{};
  bool is_lazy = false;     ///< It may be a thunk.
  bool is_unboxed = false;  ///< It is the fields of a product, on their way to an `Unpack`.

  [[nodiscard]] bool is_number() const { return type.is_number(); }
  [[nodiscard]] bool is_function() const { return type.is_function(); }
  [[nodiscard]] bool is_boxed_data() const { return type.is_data() && !is_unboxed; }
  [[nodiscard]] bool may_be_record() const { return is_function() || is_lazy; }

  /// Whether its values are numbers in all but type.
  [[nodiscard]] bool is_enumeration() const {
    return std::ranges::all_of(type.constructors(), [](const core::Constructor& constructor) {
      return constructor.fields.empty();
    });
  }

  bool operator==(const Holding&) const = default;
};

/// A number that fits a word of its version.
enum class Small : std::uint64_t {};

struct Operand {
  std::variant<Small, Register> value;

  /// The register's reference is handed over here. Set by `assign_ownership`.
  bool is_last_use = false;

  [[nodiscard]] const Register* held() const { return std::get_if<Register>(&value); }

  /// Nothing if it is a register.
  [[nodiscard]] std::optional<std::uint64_t> number() const {
    const auto* found = std::get_if<Small>(&value);
    return found != nullptr ? std::optional(static_cast<std::uint64_t>(*found)) : std::nullopt;
  }

  [[nodiscard]] bool is_number_below(std::uint64_t bound) const {
    return number().value_or(bound) < bound;
  }
};

[[nodiscard]] inline Operand small(std::uint64_t number) { return {Small{number}}; }

enum class Opcode : std::uint8_t {
  Arithmetic,      ///< A binary `primitive`, not a connective, on evaluated operands.
  Numeral,         ///< The number whose decimal `digits` are given, which is not small.
  Constant,        ///< The value of `function`, which is called the first time only.
  Call,            ///< `function` at the operands.
  Apply,           ///< The first operand, an evaluated closure of `family`, at the others.
  Closure,         ///< `function`, capturing the operands.
  Thunk,           ///< The same, for a function with no parameters.
  Force,           ///< The value of a lazy operand.
  IsReady,         ///< Whether the operand is evaluated, and is short if it is a number.
  IsCheapClosure,  ///< Whether it is a closure whose call takes a bounded time.
  Branch,          ///< The first of `branches` if the operand is 0, else the second.
  MultiplyModulo,  ///< `(a * b + c) % m`, whose dividend may need two words.
  Pack,            ///< The operands as one unboxed product.
  Unpack,          ///< Sets `fields` to those of an unboxed product. It has no result.

  // In the general version only.
  SumOfProducts,  ///< `a * b + c * d`.
  IsCheapPower,   ///< Whether the power of the two operands is short.
  Frame,          ///< A record of `slot` zeros; see frames.hpp.
  Keep,           ///< Puts the second operand in `slot` of the first. It has no result.
  Fetch,          ///< What is in `slot` of the operand.
  Retain,         ///< Gives a borrowed operand a reference of its own. It has no result.
  Release,        ///< Gives up the operand. It has no result.
  Construct,      ///< The `constructor` of a data type, whose fields are the operands.
  Case,           ///< Of `branches`, the one that `targets` has for the operand's constructor.
  Open,           ///< Sets `fields` to those of a cell, which lends them. It has no result.
  Size,           ///< That of the operand, of that `type`.

  /// Gives up the first operand, a cell that has been opened. The others stand for its fields, and
  /// those that are registers get references of their own. A result is a spare cell of that size.
  Take,
  Free,  ///< Gives up a spare cell. It has no result.

  /// As `Construct`, but the cell is the function's result, and has a hole for the field in `slot`.
  /// From here on, what the function would return goes into that hole. It has no result.
  Extend,

  // In the word version only.
  Defer,      ///< An evaluated number as a lazy one.
  Wrapping,   ///< `primitive`, which is a sum or a product, modulo 2^`slot`.
  Congruent,  ///< Such a `primitive`, or less by a multiple of the third operand.
};

/// How a `Branch` is best run.
enum class Branching : std::uint8_t { Plain, ZeroIsRare, BothSides };

struct Instruction;

struct Block {
  std::vector<Instruction> instructions;
  Operand result;

  /// The last instruction, if it is a call or a branch whose result is the block's.
  [[nodiscard]] const Instruction* tail() const;
};

struct Instruction {
  Opcode opcode = Opcode::Release;
  std::vector<Operand> operands{};
  core::Primitive primitive{};
  Branching branching{};
  FunctionId function{};
  FamilyId family{};
  std::uint32_t slot = 0;
  std::uint32_t constructor = 0;
  core::Type type{};
  std::string digits{};
  std::vector<Block> branches{};
  std::vector<std::uint32_t> targets{};  ///< For each constructor of `type`.
  std::optional<Register> spare{};       ///< The cell that a constructor fills, if not a new one.
  std::optional<Register> result{};
  std::vector<std::optional<Register>> fields{};  ///< Nothing for those that are not wanted.

  [[nodiscard]] bool names_function() const {
    return opcode == Opcode::Call || opcode == Opcode::Constant || opcode == Opcode::Closure ||
           opcode == Opcode::Thunk;
  }

  [[nodiscard]] bool makes_cell() const {
    return (opcode == Opcode::Construct || opcode == Opcode::Extend) && !operands.empty();
  }

  /// Calls `visit` on each register that it sets.
  template <class Visitor>
  void for_each_result(const Visitor& visit) const {
    if (result) visit(*result);
    for (const std::optional<Register> field : fields) {
      if (field) visit(*field);
    }
  }
};

inline const Instruction* Block::tail() const {
  if (instructions.empty()) return nullptr;
  const Instruction& last = instructions.back();
  const Register* held = result.held();
  const bool continues =
      !last.branches.empty() || last.opcode == Opcode::Call || last.opcode == Opcode::Apply;
  return continues && held != nullptr && last.result == *held ? &last : nullptr;
}

/// Calls `visit` on each instruction in a block, const or not, before those in its branches.
template <class AnyBlock, class Visitor>
void for_each_instruction(AnyBlock& block, const Visitor& visit) {
  for (auto& instruction : block.instructions) {
    visit(instruction);
    for (auto& branch : instruction.branches) for_each_instruction(branch, visit);
  }
}

struct Function {
  enum class Kind : std::uint8_t { Definition, Closure, CheapClosure, Thunk };

  std::string name;
  Kind kind = Kind::Definition;

  /// The definition that it is, or is written in. A numeral's function has none.
  std::optional<core::DefinitionId> origin{};

  Store<Register, Holding> registers{};
  std::vector<Register> captures{};  ///< Those that may be records come first.
  std::vector<Register> parameters{};
  Block body{};
  bool leaves_holes = false;  ///< It has an `Extend`.
  bool is_reshaped = false;   ///< It takes or gives as fields what its origin has as a product.

  /// The positions in `borrowable()` of what it only borrows, in order.
  std::vector<std::size_t> borrowed{};

  [[nodiscard]] Holding holding_of(const Operand& operand) const {
    return operand.held() != nullptr ? registers[*operand.held()] : Holding{};
  }

  /// In instructions, of which each block's end is one.
  [[nodiscard]] std::size_t size() const {
    std::size_t count = 1;
    for_each_instruction(body, [&](const Instruction& step) { count += 1 + step.branches.size(); });
    return count;
  }

  /// A call may lend parameters. A thunk has none, but borrows from itself the captures that it
  /// keeps to its end, and so can lend those to all that it calls.
  [[nodiscard]] const std::vector<Register>& borrowable() const {
    return kind == Kind::Thunk ? captures : parameters;
  }

  [[nodiscard]] bool borrows(std::size_t position) const {
    return std::ranges::binary_search(borrowed, position);
  }
};

struct Module {
  Store<FunctionId, Function> functions;
  Store<FamilyId, std::vector<FunctionId>> families;
  FunctionId entry{};  ///< In the general version only. Its parameters are evaluated.

  /// In a word version, the definitions at which the general version attempts it, and the version
  /// on two words that is attempted next, if there is one.
  std::vector<FunctionId> attempted{};
  std::shared_ptr<const Module> wider{};
};

/// All that is compiled for one program.
struct Unit {
  Module general;
  std::optional<Module> words;
  std::string entry_name;
  core::Type entry_type;
  bool is_stressed = false;  ///< See `ctc_stress`.
};

}  // namespace ctc::backend::ir
