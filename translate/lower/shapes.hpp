// Functions that are known at compile time: the paper's oracles.
//
// Such a function is a shape, which says what code it runs, and the run-time variables that it has
// captured (the paper's ρ). Shapes are interned and refer to captures by position, so two functions
// that differ only in their variables have one shape and can share one specialised definition.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "core/traversal.hpp"

namespace ctc::translate {

enum class ShapeId : std::uint32_t { Dynamic };

/// An oracle, or with the shape `Dynamic` the one variable that holds a run-time value.
struct Value {
  ShapeId shape = ShapeId::Dynamic;
  std::vector<core::VariableId> captures;

  [[nodiscard]] bool is_dynamic() const { return shape == ShapeId::Dynamic; }
};

struct Code {
  enum class Kind : std::uint8_t {
    Definition,   ///< It has no parts.
    Function,     ///< A λ. The parts are its free variables.
    Choice,       ///< A match. The parts are its scrutinee and its branches' free variables.
    OracleLoop,   ///< A `rec`, as a function of its subject, whose previous value is an oracle.
    ValueLoop,    ///< The same, whose previous value is computed and shared.
    Partial,      ///< The parts are an oracle and its first arguments.
    Application,  ///< The same, as the key of a specialised definition.
  };

  Kind kind = Kind::Definition;
  std::uint32_t subject = 0;  ///< The index of the definition or term.
  core::Type type{};
  std::size_t arity = 0;

  auto operator<=>(const Code&) const = default;
};

class Shapes {
 public:
  Shapes() { keys_.add({}); }

  /// Each variable is captured once, except that the run-time arguments of an `Application` come
  /// last and each have their own place.
  Value pack(const Code& code, std::span<const Value> parts, Budget& budget);
  [[nodiscard]] std::vector<Value> unpack(const Value& value) const;

  [[nodiscard]] const Code& code_of(const Value& value) const { return keys_[value.shape].code; }

 private:
  struct Part {
    ShapeId shape = ShapeId::Dynamic;
    std::vector<std::uint32_t> positions;

    auto operator<=>(const Part&) const = default;
  };

  struct Key {
    Code code;
    std::vector<Part> parts;

    auto operator<=>(const Key&) const = default;
  };

  Store<ShapeId, Key> keys_;
  std::map<Key, ShapeId> interned_;
};

/// The variables that the last parts of an oracle for `term` stand for: those free in a λ, or in
/// the branches of a match or a `rec`.
[[nodiscard]] core::VariableSet captured_by(const core::Program& program, core::TermId term,
                                            core::FreeVariables& free);

}  // namespace ctc::translate
