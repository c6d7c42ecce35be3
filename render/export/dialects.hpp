// How Coq, Agda and Haskell spell what a T program needs. Patterns are format strings.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ctc::render {

enum class Language : std::uint8_t { Coq, Agda, Haskell };

/// `Data` is that of a type or a constructor.
enum class Role : std::uint8_t { Entry, Definition, Variable, Data };

/// What only a program with data needs.
struct DataDialect {
  std::string_view opening_of_lists{};
  std::string_view opening_of_pairs{};
  std::string_view list{};  ///< The names of the two types, where they have any.
  std::string_view pair{};
  std::string_view times{};
  std::string_view nil;
  std::string_view cons;
  std::string_view comma;
  std::size_t widest_tuple = std::numeric_limits<std::size_t>::max();

  /// Declaring a type also defines its name with each of these after it.
  std::vector<const char*> generated_suffixes{};

  std::map<std::string_view, std::string_view> support{};
};

struct Dialect {
  Language language;

  /// What comes before the definitions, given the stem of the file's name, which may be empty.
  std::string (*opening)(std::string_view stem);

  /// A name as near to the user's as the language's rules allow. It may still be reserved.
  std::string (*identifier)(std::string_view name, Role role);

  /// A definition of `support`, as it must be written in a file with that stem.
  std::string (*localised)(std::string_view definition, std::string_view stem) =
      [](std::string_view text, std::string_view) { return std::string(text); };

  std::string_view reserved;   ///< With a space on each side of every word.
  std::string_view separator;  ///< Between a name and the number that makes it distinct.

  std::string_view naturals;
  std::string_view arrow;
  std::string_view successor;
  std::string_view comment;  ///< Of the text.
  std::string_view
      definition;  ///< Of the name, the type, the binders, the result type and the names bound.
  std::string_view terminator;
  std::string_view binder;  ///< Of the name and the type.
  std::string_view lambda;  ///< Of the binders.
  std::string_view let;     ///< Of the name and the type. Empty if its `let` would lose sharing.
  std::string_view let_end;
  bool has_mixfix = false;  ///< Whether a name `a_b` also gives a meaning to `a x b`.

  /// The definitions that stand for `rec`, `cond`, `let` and the primitives, by those names. The
  /// definition of `x` is called `t`, the separator and `x`.
  std::map<std::string_view, std::string_view> support;

  DataDialect data;
};

/// `coq`, `agda` or `haskell`.
[[nodiscard]] const Dialect& dialect_named(std::string_view language);

}  // namespace ctc::render
