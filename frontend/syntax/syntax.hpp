// Source files as parsed. Sugar is gone: binders, clauses, operators and the braces of `rec` are
// all functions, matches and applications here.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/store.hpp"
#include "core/derivation.hpp"
#include "core/primitive.hpp"

namespace ctc::frontend::syntax {

enum class TypeId : std::uint32_t {};
enum class BinderId : std::uint32_t {};
enum class ExpressionId : std::uint32_t {};
enum class DeclarationId : std::uint32_t {};

struct Naturals {};

struct TypeVariable {
  std::string name;
  Location location;
};

struct Arrow {
  TypeId domain;
  TypeId codomain;
};

using Type = std::variant<Naturals, TypeVariable, Arrow>;

struct Binder {
  std::string name;  ///< Empty for `_`.
  Location location;
  std::optional<TypeId> type;
};

/// `rest + offset`, or exactly `offset` if there is no `rest`.
struct Pattern {
  mpz_class offset;
  std::optional<BinderId> rest;
  Location location;

  [[nodiscard]] bool matches_anything() const { return rest && offset == 0; }
};

struct Clause {
  std::vector<Pattern> patterns;
  ExpressionId body;
};

struct Name {
  std::string text;
  std::variant<std::monostate, BinderId, DeclarationId> referent{};
};

struct Numeral {
  mpz_class value;
};

/// `succ`, or an operator.
struct Builtin {
  core::Primitive primitive;
};

struct Recursor {};

struct Apply {
  ExpressionId function;
  std::vector<ExpressionId> arguments;
};

struct Function {
  BinderId parameter;
  ExpressionId body;
};

struct Let {
  BinderId binder;
  ExpressionId value;
  ExpressionId body;
};

struct If {
  ExpressionId condition;
  ExpressionId if_true;
  ExpressionId if_false;
};

struct Match {
  std::vector<ExpressionId> scrutinees;
  std::vector<Clause> clauses;
};

struct Annotated {
  ExpressionId term;
  TypeId type;
};

struct Expression {
  std::variant<Name, Numeral, Builtin, Recursor, Apply, Function, Let, If, Match, Annotated> form;
  Location location;
};

struct DerivationBlock {
  struct Use {
    core::StepId step;
    ExpressionId name;
  };

  core::Derivation steps;
  std::vector<Use> uses;
};

/// After an error the rest of a file is still checked, as far as that can be done soundly.
enum class Health : std::uint8_t {
  Sound,
  Tainted,  ///< It reaches a broken definition, so it gets a type but no term.
  Broken,   ///< It has an error. Its uses may take any type.
};

struct Declaration {
  std::string name;
  Location location;
  std::variant<ExpressionId, DerivationBlock> body;
  std::vector<std::string> type_variables{};
  bool recursive = false;
  Health health = Health::Sound;

  /// For a definition of the prelude that is kept as a named leaf.
  std::optional<core::Primitive> primitive{};
};

struct Import {
  std::string path;
  Location location;
};

struct File {
  std::vector<Import> imports;
  std::vector<DeclarationId> declarations;

  /// The names in the text that did not parse. That text may have been meant to define them.
  std::set<std::string> unread_names;
};

/// The nodes of all the files of one program.
struct Forest {
  Store<TypeId, Type> types;
  Store<BinderId, Binder> binders;
  Store<ExpressionId, Expression> expressions;
  Store<DeclarationId, Declaration> declarations;

  template <class Case>
  [[nodiscard]] const Case* as(ExpressionId id) const {
    return std::get_if<Case>(&expressions[id].form);
  }
};

}  // namespace ctc::frontend::syntax
