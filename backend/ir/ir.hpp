// The back end's own representation: first-order functions on words, in which laziness, closures
// and reference counts are all explicit. Control flow is nested blocks and calls.
#pragma once

#include <cstdint>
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

using Representation = core::Type::Kind;

struct Holding {
  Representation representation = Representation::Number;
  bool is_lazy = false;  ///< It may be a thunk.

  [[nodiscard]] bool is_number() const { return representation == Representation::Number; }
  [[nodiscard]] bool is_function() const { return representation == Representation::Function; }
  [[nodiscard]] bool may_be_record() const { return !is_number() || is_lazy; }
  bool operator==(const Holding&) const = default;
};

/// A number that fits a word of its version.
enum class Small : std::uint64_t {};

struct Operand {
  std::variant<Small, Register> value;

  /// The register's reference is handed over here. Set by `assign_ownership`.
  bool is_last_use = false;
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

  // In the general version only.
  IsCheapPower,  ///< Whether the power of the two operands is short.
  Frame,         ///< A record of `slot` zeros; see frames.hpp.
  Keep,          ///< Puts the second operand in `slot` of the first. It has no result.
  Fetch,         ///< What is in `slot` of the operand.
  Release,       ///< Gives up the operand. It has no result.
  Construct,     ///< The `constructor` of a data type, whose fields are the operands.
  Case,          ///< Of `branches`, the one that `targets` has for the operand's constructor.
  Open,          ///< Sets `fields` to those of the operand, which is a cell. It has no result.
  Size,          ///< That of the operand, of that `type`.

  /// As `Construct`, but the cell is the function's result, and has a hole for the field in `slot`.
  /// From here on, what the function would return goes into that hole. It has no result.
  Extend,

  // In the word version only.
  Defer,           ///< An evaluated number as a lazy one.
  Wrapping,        ///< `primitive`, which is a sum or a product, modulo 2^64.
  MultiplyModulo,  ///< `(a * b + c) % m`, whose dividend may need two words.
};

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
  FunctionId function{};
  FamilyId family{};
  std::uint32_t slot = 0;
  std::uint32_t constructor = 0;
  core::Type type{};
  std::string digits{};
  std::vector<Block> branches{};
  std::vector<std::uint32_t> targets{};  ///< For each constructor of `type`.
  std::optional<Register> result{};
  std::vector<std::optional<Register>> fields{};  ///< Nothing for those that are not wanted.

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
  const auto* held = std::get_if<Register>(&result.value);
  const bool continues =
      !last.branches.empty() || last.opcode == Opcode::Call || last.opcode == Opcode::Apply;
  return continues && held != nullptr && last.result == *held ? &last : nullptr;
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

  [[nodiscard]] Holding holding_of(const Operand& operand) const {
    const auto* held = std::get_if<Register>(&operand.value);
    return held != nullptr ? registers[*held] : Holding{};
  }
};

struct Module {
  Store<FunctionId, Function> functions;
  Store<FamilyId, std::vector<FunctionId>> families;
  FunctionId entry{};  ///< In the general version only. Its parameters are evaluated.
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
