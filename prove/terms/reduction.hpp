// The steps that need no proof, since Coq takes them itself in comparing two types.
//
// They never compute with numbers, and never enter a recursor, so that Coq has no cause to either.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "prove/terms/syntax.hpp"

namespace ctc::prove {

/// Coq writes a longer numeral as a function of its digits, and is not asked to match it.
inline constexpr int largest_unary_numeral = 5000;

struct Construction {
  std::size_t constructor;
  Exprs fields;
};

/// If a term begins with a constructor, of data or of N.
[[nodiscard]] std::optional<Construction> construction_of(Expr term);

/// What a term matches first, if it is a match or an applied one.
[[nodiscard]] Expr subject_of(Expr term);

/// A term, its subject, the subject of that, and so on.
[[nodiscard]] Exprs subjects_in(Expr term);

/// `term` with `other` at a position of `subjects_in`.
[[nodiscard]] Expr with_subject(Expr term, std::size_t depth, Expr other);

/// The subject of a recursor, or nothing if the term is none.
[[nodiscard]] Expr counted_by(Expr term);

/// The recursor of such a term, with its handlers.
[[nodiscard]] Expr loop_in(Expr term);

/// `&&` and `||` as the matches that Coq's definitions are. Any other term is left.
[[nodiscard]] Expr connective_as_match(Expr term);

class Reducer {
 public:
  enum class Tags : std::uint8_t { Dropped, KeptOnFunctions };

  /// With no redex at its head, nor at the head of any of its subjects.
  Expr head_normal(Expr term, Tags tags = Tags::Dropped);

  /// The same, and so are its arguments that are no functions, and theirs.
  Expr tidy(Expr term);

  /// Whether a term is a recursor that uses no previous value, which to the passes is a match.
  bool only_matches(Expr term);

  /// How large the normal form is with nothing shared, which is how Coq compares it.
  double unshared_size(Expr term);

  /// Lets `convertible` see through a name.
  void add_alias(Expr name, Expr value) { aliases_[name] = value; }

  [[nodiscard]] bool is_alias(Expr name) const { return aliases_.contains(name); }

  bool convertible(Expr left, Expr right) { return compare(left, right, Captures::Compared); }

  /// Whether two functions are convertible but for the values that they have captured.
  bool have_one_code(Expr left, Expr right) { return compare(left, right, Captures::Ignored); }

 private:
  enum class Captures : std::uint8_t { Compared, Ignored };

  Expr reduced_once(Expr term, Tags tags);
  bool compare(Expr left, Expr right, Captures captures);
  bool compare_parts(Expr left, Expr right, Captures captures);

  std::map<std::pair<Expr, Tags>, Expr> head_normal_;
  std::map<Expr, Expr> tidy_;
  std::map<Expr, double> sizes_;
  std::map<core::Type, Expr> unknowns_;  ///< One of each type is enough for a size.
  std::map<Expr, Expr> aliases_;
  std::map<std::tuple<Expr, Expr, Captures>, bool> compared_;
  std::set<Expr> parameters_;  ///< The variables at which functions have been compared.
};

}  // namespace ctc::prove
