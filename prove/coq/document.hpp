// The definitions and lemmas of a certificate. Only those that its theorems need are written.
//
// Coq compares types by unfolding constants, and must never be led to run a program. So each of the
// program's constants gets a rank, and Coq unfolds the one that is defined later first.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "prove/terms/syntax.hpp"
#include "render/export/support.hpp"

namespace ctc::prove {

/// A part of the library that goes with every certificate, in a file of that name.
enum class Chapter : std::uint8_t {
  Basics,
  Tables,
  Division,
  Powers,
  Numerals,
  Recursion,
  Extensionality
};

class Document {
 public:
  Document(Syntax& nodes, render::Support& exported);

  /// A name that the library defines.
  Expr library(std::string_view name, Chapter chapter = Chapter::Basics);

  /// A definition of the export. They must be given in order.
  Expr exported(const std::string& name, core::Type type);

  /// One that is a function of the program's, and is ranked with those.
  Expr function(Expr value, core::Type type);

  Expr definition(Expr value);
  Expr lemma(Expr statement, Expr proof);

  /// A lemma that tactics prove, one after the other.
  Expr by_tactics(Expr statement, const Exprs& tactics);

  struct Inductive {
    Expr type;
    Exprs constructors;
    Expr eliminator;
  };

  Inductive inductive(const std::vector<std::vector<core::Type>>& constructors);

  /// The names for an inductive predicate, whose rules may then mention it.
  Inductive predicate(std::size_t rules);

  struct Rules {
    Inductive predicate;
    Expr sort;
    Exprs statements;  ///< One for each constructor.
  };

  /// Defines predicates together.
  void define(const std::vector<Rules>& group);

  /// A module with all that `wanted` needs.
  [[nodiscard]] std::string text_for(const Exprs& wanted);

  /// What a name of the document is called after the module.
  [[nodiscard]] std::string outside(Expr name) const;

  Syntax& syntax;
  render::Support& support;

 private:
  struct Item {
    Expr statement{};  ///< Of a lemma.
    Expr value{};      ///< Its proof, or what is defined.
    Exprs tactics{};
    std::string verbatim{};
    bool is_ranked = false;
    std::vector<std::pair<std::string, Expr>> clauses{};  ///< Of predicates: words, and a type.
  };

  Expr add(std::string_view stem, std::optional<core::Type> type, Item item);
  Inductive names_for_inductive(std::string_view stem, std::size_t constructors);
  [[nodiscard]] std::set<Expr> needed_by(const Exprs& wanted) const;
  std::string text_of(Expr name, const Item& item);
  std::string library_text(const std::set<Expr>& needed);
  std::string ranks_text(const std::set<Expr>& needed);

  std::string module_;
  std::string library_;
  std::map<Expr, Item> items_;
  std::map<Expr, Chapter> chapters_;
  std::map<Expr, Expr> owners_;  ///< The inductive type of a constructor or an eliminator.
  std::map<Expr, Expr> by_statement_;
  std::map<Expr, std::string> sizes_;
  Exprs exported_;
};

}  // namespace ctc::prove
