// The back end's own representation: first-order functions on words, in which laziness, closures
// and reference counts are all explicit. Control flow is nested blocks and calls.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "kernel/primitive.hpp"
#include "kernel/store.hpp"

namespace ctc::backend::ir {

enum class Register : std::uint32_t {};
enum class FunctionId : std::uint32_t {};

/// A number that fits a word.
enum class Small : std::uint64_t {};

struct Operand {
  std::variant<Small, Register> value;

  /// The register's reference is handed over here. Set by `assign_ownership`.
  bool is_last_use = false;
};

enum class Opcode : std::uint8_t {
  Arithmetic,      ///< A binary `primitive`, not a connective, on evaluated operands.
  Numeral,         ///< The number whose decimal `digits` are given.
  Constant,        ///< The value of `function`, which is called the first time only.
  Call,            ///< `function` at the operands.
  Apply,           ///< The first operand, an evaluated closure, at the others.
  Closure,         ///< `function`, capturing the operands.
  Thunk,           ///< The same, for a function with no parameters.
  Force,           ///< The value of an operand that may be a thunk.
  IsReady,         ///< Whether the operand is evaluated, and is short if it is a number.
  IsCheapClosure,  ///< Whether it is a closure whose call takes a bounded time.
  IsCheapPower,    ///< Whether the power of the two operands is short.
  Branch,          ///< The first of `branches` if the operand is 0, else the second.
  Release,         ///< Gives up the operand. It has no result.
};

struct Block;

// A member initialiser cannot construct a vector of a type that is not complete yet.
inline std::vector<Block> no_branches();

struct Instruction {
  Opcode opcode = Opcode::Release;
  std::vector<Operand> operands{};
  kernel::Primitive primitive{};
  FunctionId function{};
  std::string digits{};
  std::vector<Block> branches = no_branches();
  Register result{};
};

struct Block {
  std::vector<Instruction> instructions;
  Operand result;
};

inline std::vector<Block> no_branches() { return {}; }

struct Function {
  enum class Kind : std::uint8_t { Definition, Closure, CheapClosure, Thunk };

  std::string name;
  Kind kind = Kind::Definition;
  std::vector<Register> captures{};
  std::vector<Register> parameters{};
  Block body{};
  std::uint32_t register_count = 0;
};

struct Module {
  kernel::Store<FunctionId, Function> functions;
  FunctionId entry{};  ///< Its parameters are evaluated numbers.
  std::string entry_name;
  std::string entry_type;
};

}  // namespace ctc::backend::ir
