// What is known throughout a certificate, and the rules by which proofs are put together.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "prove/coq/document.hpp"
#include "prove/terms/propositions.hpp"
#include "prove/terms/reduction.hpp"

namespace ctc::prove {

/// How a constant is replaced by its body.
struct Unfolding {
  enum class Sort : std::uint8_t {
    Plain,
    Recursive,
    Gauge,  ///< It recurses on the fields of its one argument.
  };

  Expr value{};    ///< If Coq sees that by itself.
  Law equation{};  ///< If not.
  Sort sort = Sort::Plain;
  std::size_t rank = 0;  ///< Its equation may mention constants of a lower one.
};

/// A proposition with a place for a term.
using Context = std::function<Expr(Expr)>;

class Theory {
 public:
  explicit Theory(Document& target) : document(target), syntax(target.syntax) {}

  // Equality

  Expr reflexivity(Expr term);
  Fact reversed(const Fact& equation);

  /// A proof of `goal` at the left of `equation`, given one at its right.
  Expr rewritten(const Context& goal, const Fact& equation, Expr proof);

  Fact chained(const Fact& first, const Fact& second);

  /// The equation with both sides put in a term.
  Fact within(const Context& term, const Fact& equation);

  /// From a proof that the two functions agree at a variable.
  Expr by_extensionality(Expr left, Expr right, Expr variable, Expr proof);

  // Connectives

  Expr absurd(Expr goal, Expr proof_of_false);

  /// The proof of `all_of` their claims.
  Expr conjunction(const std::vector<Fact>& facts);
  Expr first(const Fact& both);
  Expr second(const Fact& both);

  /// The law with one side of the conjunction that it concludes.
  Law half_of(Law law, std::size_t side);

  /// The proofs of the claims, from that of `all_of` them.
  Exprs conjuncts(const Exprs& claims, Expr proof);

  // Data, and N

  /// It takes a predicate, a value and a proof for each constructor, which gets the fields and the
  /// equation.
  Expr cases_on(core::Type type);

  /// It takes a relation between subject and result, the handlers, and a proof for each
  /// constructor, which gets the fields, the previous values and the relation at those.
  Expr induction_for(Expr recursor);

  /// A recursor that has its subject is equal to a match on it.
  Fact unrolled(Expr term);

  /// The size of constructed data is a sum.
  Fact size_of_construction(Expr data);
  Fact size_is_positive(Expr data);

  /// What is true of a part of `whole` that has its type, by its size and its gauges.
  Exprs is_part(Expr part, Expr whole);

  /// A lemma for `fact` at all values of its variables, applied to them.
  Expr generalised(const Fact& fact);

  /// Makes the law's proof a lemma.
  Law recorded(Law law);

  /// Null if the constant has none.
  [[nodiscard]] const Unfolding* unfolding_of(Expr constant) const {
    const auto found = unfoldings.find(constant);
    return found != unfoldings.end() ? &found->second : nullptr;
  }

  Document& document;
  Syntax& syntax;
  Reducer reducer;
  bool has_norms = false;
  std::map<Expr, Unfolding> unfoldings;  ///< By constant.
  std::multimap<Expr, Law> bounds;       ///< By the head of their subjects.

  /// For each gauge that is in use, what it says of a part and the whole.
  std::multimap<core::Type, std::function<Expr(Expr, Expr)>> gauges;

 private:
  std::map<std::pair<std::string, Expr>, Expr> schemes_;

  /// The lemma that `tactic` proves about `key`.
  Expr scheme(const std::string& tactic, Expr key, const std::function<Expr()>& statement);
};

}  // namespace ctc::prove
