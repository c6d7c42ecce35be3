// The syntax tree of a certificate: terms of T, propositions about them, and proofs.
//
// Nodes are interned. A term binds by de Bruijn indices and is opened with named variables, so
// terms that differ only in bound names are one node. A proposition or proof binds by name, since
// nothing looks inside one again.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "base/budget.hpp"
#include "core/ids.hpp"
#include "core/primitive.hpp"
#include "core/type.hpp"

namespace ctc::prove {

struct Node;
class Expr;
class Syntax;

using Exprs = std::vector<Expr>;

/// A node, or nothing: the proof that was not found. Whatever is built from nothing is nothing.
class Expr {
 public:
  Expr() = default;
  explicit Expr(const Node* node) : node_(node) {}

  explicit operator bool() const { return node_ != nullptr; }
  const Node* operator->() const { return node_; }

  /// Of a term.
  [[nodiscard]] core::Type type() const;

  /// What is applied, or else the node itself.
  [[nodiscard]] Expr head() const;
  [[nodiscard]] Exprs arguments() const;

  /// The application to each `Expr`, and to all of each `Exprs`.
  template <class... Arguments>
  Expr operator()(const Arguments&... arguments) const {
    Exprs all;
    (add_to(all, arguments), ...);
    return applied_to(std::move(all));
  }

  bool operator==(const Expr&) const = default;

  /// The older comes first.
  std::strong_ordering operator<=>(const Expr& other) const;

 private:
  static void add_to(Exprs& all, Expr one) { all.push_back(one); }
  static void add_to(Exprs& all, const Exprs& more) {
    all.insert(all.end(), more.begin(), more.end());
  }
  [[nodiscard]] Expr applied_to(Exprs arguments) const;

  const Node* node_ = nullptr;
};

enum class Kind : std::uint8_t {
  Bound,  ///< Its index counts the `Lambda`s between it and its own.
  Variable,
  Name,   ///< Its words are written as they are.
  Infix,  ///< A connective or a relation, between two parts.
  TypeName,
  Numeral,
  Primitive,
  Constructor,  ///< Of data.
  Recursor,     ///< It takes a handler for each constructor, and then the subject.
  Size,
  Tagged,  ///< Its part, with a pass's tag for an index.
  Apply,   ///< The first part is the head, and is no application.
  Lambda,
  Match,     ///< The subject, and for each constructor a function of its fields.
  Function,  ///< A variable, its sort, and a body.
  Forall,    ///< The same.
  Let,       ///< The same, and then a value.
};

struct Node {
  Kind kind = Kind::Name;
  std::uint32_t index = 0;
  std::optional<core::Type> type{};  ///< Only a term has one, and a `TypeName` the one it names.
  Exprs parts{};
  std::string words{};  ///< Of a `Name`, an `Infix` or a `Numeral`.

  // The rest is no part of its identity.

  std::string hint{};  ///< For the variable that it is, or that it binds.
  Expr sort{};         ///< Of a variable.
  Syntax* syntax = nullptr;
  std::uint32_t age = 0;
  std::uint32_t loose = 0;  ///< How many `Lambda`s it needs around it.
  std::uint32_t size = 1;   ///< As a tree; saturates.
  Exprs free{};             ///< Its variables, oldest first.
};

inline std::strong_ordering Expr::operator<=>(const Expr& other) const {
  return (*this ? node_->age : 0) <=> (other ? other->age : 0);
}

class Syntax {
 public:
  explicit Syntax(Budget& steps) : budget(steps), whole_budget_(steps) {}

  Expr add(Node node);

  /// `model` with other parts.
  Expr rebuilt(Expr model, Exprs parts);

  Expr name(std::string words, std::optional<core::Type> type = {});
  Expr type_name(core::Type type) { return add({.kind = Kind::TypeName, .type = type}); }
  Expr variable(core::Type type, std::string hint = {});

  /// One that is no term: a hypothesis, say.
  Expr variable(Expr sort, std::string hint = {});
  Exprs variables(std::span<const core::Type> types);

  Expr numeral(const mpz_class& value);
  Expr primitive(core::Primitive primitive);

  /// Of N too.
  Expr constructor(core::Type type, std::size_t index);
  Expr recursor(core::Type subject, core::Type result);
  Expr match(Expr subject, const Exprs& arms, core::Type result);
  Expr tagged(core::Tag tag, Expr term);

  /// The size of a term of any type.
  Expr size_of(Expr term);

  /// The limit is for one lemma, so that it does not bound the number of definitions.
  void renew_budget() { budget = whole_budget_; }

  Budget& budget;

 private:
  using Key = std::tuple<Kind, std::uint32_t, std::optional<core::Type>, Exprs, std::string>;

  Budget whole_budget_;
  std::deque<Node> nodes_;
  std::map<Key, Expr> interned_;
};

[[nodiscard]] Exprs operator+(Exprs first, const Exprs& second);

/// A new variable with the sort of `model`.
[[nodiscard]] Expr another(Expr model);

[[nodiscard]] inline bool binds_by_name(Kind kind) { return kind >= Kind::Function; }
/// All the nodes in it, itself too.
[[nodiscard]] std::set<Expr> parts_of(Expr whole);

[[nodiscard]] bool occurs(Expr variable, Expr whole);
[[nodiscard]] bool is_primitive(Expr term, core::Primitive primitive);

/// How many of a recursor's arguments come before its subject.
[[nodiscard]] inline std::size_t handlers_of(Expr recursor) { return recursor->index; }

// Binders

[[nodiscard]] Expr lambda(const Exprs& variables, Expr term);
[[nodiscard]] Expr function(const Exprs& variables, Expr body);
[[nodiscard]] Expr for_all(const Exprs& variables, Expr body);
[[nodiscard]] Expr let(Expr variable, Expr value, Expr body);

/// What is under one `Lambda` for each of `values`, with those for its parameters.
[[nodiscard]] Expr instantiated(Expr lambdas, std::span<const Expr> values);

using Substitution = std::map<Expr, Expr>;

[[nodiscard]] Substitution pairing(const Exprs& variables, const Exprs& values);
[[nodiscard]] Expr substituted(Expr whole, const Substitution& values);
[[nodiscard]] Exprs substituted(Exprs wholes, const Substitution& values);

/// Whether `term` is `pattern` at some values of `variables`, which are added to `found`.
[[nodiscard]] bool is_instance(Expr term, Expr pattern, const Exprs& variables,
                               Substitution& found);

}  // namespace ctc::prove
