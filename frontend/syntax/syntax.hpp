// Source files as parsed. Sugar is gone: binders, clauses, operators, tuples, lists and the
// braces of `rec` on N are all functions, matches and applications here.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/store.hpp"
#include "core/data.hpp"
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

/// A data type. A tuple has no name, and its referent from the start.
struct NamedType {
  std::string name;
  std::vector<TypeId> arguments;
  Location location;
  std::optional<core::DataId> referent{};
};

using Type = std::variant<Naturals, TypeVariable, Arrow, NamedType>;

struct Constructor {
  core::DataId type;
  std::uint32_t index;

  [[nodiscard]] const core::DataDeclaration::Constructor& declared() const {
    return declaration_of(type).constructors[index];
  }

  bool operator==(const Constructor&) const = default;
};

/// The prelude's `size`, which no schema could define.
struct Size {
  bool operator==(const Size&) const = default;
};

struct Binder {
  std::string name;  ///< Empty for `_`.
  Location location;
  std::optional<TypeId> type;
};

/// `rest + offset`; or exactly `offset`, if there is no `rest`; or a constructor on its fields.
struct Pattern {
  mpz_class offset{};
  std::optional<BinderId> rest{};
  Location location{};

  /// Until names are resolved, a declared constructor has only this, or if it has no fields it
  /// passes for a variable.
  std::string name{};
  std::optional<Constructor> constructor{};
  std::vector<Pattern> fields{};

  [[nodiscard]] bool matches_anything() const { return rest && offset == 0; }
  [[nodiscard]] bool is_of_data() const { return constructor || !name.empty(); }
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
  bool is_recursive = false;
};

/// The body of a definition that has `{measure …}`.
struct Measured {
  std::vector<ExpressionId> norms;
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
  bool is_by_need = false;  ///< It is a `let` of patterns, and looks only if a variable is needed.
};

/// `rec` on data.
struct Fold {
  struct Case {
    Pattern pattern;
    std::vector<BinderId> previous;  ///< None if there is no `with`.
    ExpressionId body;
  };

  ExpressionId scrutinee;
  std::vector<Case> cases;  ///< Once names are resolved, in the order of the constructors.
};

struct Annotated {
  ExpressionId term;
  TypeId type;
  bool may_mean_cons = false;  ///< The type is also the name of a variable, as in `(x : xs)`.
};

struct Expression {
  std::variant<Name, Numeral, Builtin, Recursor, Apply, Function, Let, If, Match, Annotated,
               Constructor, Size, Fold, Measured>
      form;
  Location location;
};

struct DerivationBlock {
  struct Use {
    core::StepId step;
    ExpressionId name;
  };

  /// What a step has in place of its sequent and its constructor, until names are resolved.
  struct Written {
    std::vector<TypeId> context{};
    TypeId result{};
    std::string constructor{};
  };

  core::Derivation steps;
  Store<core::StepId, Written> written;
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
  std::vector<TypeId> named_types{};
  bool recursive = false;
  std::optional<Location> let_rec{};  ///< Its first, if it has any.
  Health health = Health::Sound;

  /// For a definition of the prelude that is kept as a named leaf.
  std::optional<core::Primitive> primitive{};
};

struct Data {
  struct Field {
    TypeId type;
    Location location;
  };

  struct Constructor {
    std::string name{};
    Location location;
    std::vector<Field> fields{};
  };

  std::string name{};
  Location location;
  std::vector<std::string> parameters{};
  std::vector<Constructor> constructors{};
  std::vector<TypeId> named_types{};
};

struct Import {
  std::string path;
  Location location;
};

struct File {
  std::vector<Import> imports;
  std::vector<DeclarationId> declarations;
  std::vector<Data> data;

  /// The names in the text that did not parse. That text may have been meant to define them.
  std::set<std::string> unread_names;
};

/// The nodes of all the files of one program.
struct Forest {
  Store<TypeId, Type> types;
  Store<BinderId, Binder> binders;
  Store<ExpressionId, Expression> expressions;
  Store<DeclarationId, Declaration> declarations;

  template <class Wanted>
  [[nodiscard]] const Wanted* as(ExpressionId id) const {
    return std::get_if<Wanted>(&expressions[id].form);
  }
};

}  // namespace ctc::frontend::syntax
