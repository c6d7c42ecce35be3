// Monomorphic typed λ-terms with data, `rec`, `match` and named definitions: what passes work on.
//
// A variable has one binder, so terms can be moved without renaming. A pass that copies a term
// within one scope must give the copy new variables.
#pragma once

#include <gmpxx.h>

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/store.hpp"
#include "core/derivation.hpp"
#include "core/primitive.hpp"
#include "core/type.hpp"

namespace ctc::core {

struct Variable {
  std::string name;  ///< The user's name, or empty. Only a hint: names may clash.
  Type type;
  bool is_users_let = false;  ///< A reader of a translation will look for it.
  Tag tag = Tag::None;
};

struct Local {
  VariableId variable;
};

struct Global {
  DefinitionId definition;
};

struct Numeral {
  mpz_class value;
};

struct Operation {
  Primitive primitive;
  std::vector<TermId> operands;
};

/// There is at least one argument, and the function is not itself an `Apply`.
struct Apply {
  TermId function;
  std::vector<TermId> arguments;
};

struct Lambda {
  VariableId parameter;
  TermId body;
};

struct Let {
  VariableId variable;
  TermId value;
  TermId body;
};

struct Match {
  TermId scrutinee;
  TermId if_zero;
  VariableId predecessor;
  TermId if_successor;
};

/// `rec counter { 0 => base | succ predecessor with previous => step }`.
struct Rec {
  TermId counter;
  TermId base;
  VariableId predecessor;
  VariableId previous;
  TermId step;
};

/// A constructor of a data type with all its fields. Like `succ`, it needs them.
struct Construct {
  Type type;
  std::uint32_t constructor;
  std::vector<TermId> fields;
};

/// What a `Case` or a `Fold` does at one constructor.
struct Arm {
  std::vector<VariableId> fields;
  std::vector<VariableId> previous;  ///< In a `Fold`, its results at the `recursive_fields`.
  TermId body;
};

/// `match` on data, with an arm for each constructor in order.
struct Case {
  TermId scrutinee;
  std::vector<Arm> arms;
};

/// `rec` on data, likewise. Its previous values are by need.
struct Fold {
  TermId scrutinee;
  std::vector<Arm> arms;
};

/// The size of data: 1 plus those of its fields, where a number is its own and a function has 0.
struct Size {
  TermId operand;
};

using Form = std::variant<Local, Global, Numeral, Operation, Apply, Lambda, Let, Match, Rec,
                          Construct, Case, Fold, Size>;

struct Term {
  Form form;
  Type type;
  Location location;
};

/// How much a reader of a translation would miss a definition.
enum class Origin : std::uint8_t {
  User,
  Copy,       ///< A user's definition, specialised to some arguments.
  Ghosted,    ///< A user's definition, with ghosts for its norms.
  Anonymous,  ///< A pass made it up.
};

struct Definition {
  std::string name{};
  Type type{};
  std::vector<VariableId> parameters{};
  TermId body{};
  Location location{};
  Origin origin = Origin::User;
  std::string comment{};  ///< Printed above it.
  bool is_local = false;  ///< No source text can name it, so it has only the callers that it has.
  Tag tag = Tag::None;

  /// What it computes, by its id when `note_ancestors` was last called. Simplifying keeps that.
  std::optional<DefinitionId> ancestor{};

  /// A `derivation` block, root first. It stands in for the parameters and body until it is read
  /// back as a term.
  std::shared_ptr<const Derivation> derivation{};
};

/// A `let` that is waiting for its body.
struct Binding {
  VariableId variable;
  TermId value;
};

struct Program {
  Store<VariableId, Variable> variables;
  Store<TermId, Term> terms;
  Store<DefinitionId, Definition> definitions;
  DefinitionId entry{};

  /// Other definitions that passes must keep, whether or not the entry reaches them.
  std::vector<DefinitionId> exports;

  /// From `{measure …}`, over each definition's parameters. Only hints, which passes may lose.
  std::map<DefinitionId, std::vector<TermId>> suggested_norms;

  template <class Wanted>
  [[nodiscard]] const Wanted* as(TermId term) const {
    return std::get_if<Wanted>(&terms[term].form);
  }

  [[nodiscard]] Type type_of(TermId term) const { return terms[term].type; }
  [[nodiscard]] Type type_of(VariableId variable) const { return variables[variable].type; }

  /// Whether the term is a variable or a numeral, which cost nothing to repeat.
  [[nodiscard]] bool is_atom(TermId term) const;

  /// Adds a term, working out its type.
  TermId add(Form form, Location location = {});

  VariableId fresh(Type type, std::string name = {});
  std::vector<VariableId> fresh(std::span<const Type> types);
  TermId local(VariableId variable) { return add(Local{variable}); }
  std::vector<TermId> locals(std::span<const VariableId> list);
  TermId numeral(mpz_class value) { return add(Numeral{std::move(value)}); }
  TermId operation(Primitive primitive, std::vector<TermId> operands);
  TermId construct(Type type, std::uint32_t constructor, std::vector<TermId> fields);
  TermId tuple(std::vector<TermId> components);

  /// The field at `position` of a tuple, or of other data with one constructor.
  TermId component(TermId tuple, std::size_t position);

  /// The size of a value of any type.
  TermId size_of(TermId value);

  TermId apply(TermId function, std::vector<TermId> arguments);
  TermId call(DefinitionId definition, std::vector<TermId> arguments, Location location = {});
  TermId lambda(std::span<const VariableId> parameters, TermId body);
  TermId let(std::span<const Binding> bindings, TermId body);

  /// Makes each definition its own ancestor.
  void note_ancestors();

  /// Gives a definition as many parameters as its type has.
  void take_all_arguments(DefinitionId id);

  /// Gives a definition a default value, whatever its arguments.
  void make_constant(DefinitionId id);

  /// Returns `term` if it is an atom, else a new variable that `bindings` gives its value.
  TermId named(TermId term, std::vector<Binding>& bindings);
};

[[nodiscard]] bool is_variable(const Program& program, TermId term, VariableId variable);

/// The position of the field that a match with one arm does no more than return.
[[nodiscard]] std::optional<std::size_t> projected_by(const Program& program, const Case& form);

/// A `Case` or, if it `recurses`, a `Fold`; on N, whose arms are for 0 and `succ`, a `Match` or
/// `Rec`.
[[nodiscard]] Form by_constructors(const Program& program, TermId subject, std::vector<Arm> arms,
                                   bool recurses);

/// The arms of a `Case` or a `Fold`, and none of any other form.
[[nodiscard]] std::span<const Arm> arms_of(const Form& form);

/// A term as a head and its arguments, of which there may be none.
struct Spine {
  TermId head;
  std::span<const TermId> arguments;
};

[[nodiscard]] Spine spine_of(const Program& program, TermId term);

/// A term as its leading λs, of which there may be none, and what is under them.
struct Abstraction {
  std::vector<VariableId> parameters;
  TermId body;
};

[[nodiscard]] Abstraction abstraction_of(const Program& program, TermId term);

}  // namespace ctc::core
