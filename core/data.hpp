// Declarations of data types, and the conditions under which T can encode them.
//
// Like types they are interned, so reading a declaration again gives the same one.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ctc::core {

enum class DataId : std::uint32_t { List };

/// The constructors of `List`.
inline constexpr std::uint32_t nil = 0;
inline constexpr std::uint32_t cons = 1;

/// The type of a field as declared, over the parameters of its declaration.
struct FieldType {
  enum class Kind : std::uint8_t {
    Number,
    Arrow,      ///< Its arguments are the domain and the codomain.
    Parameter,  ///< The one at `index`.
    Declared,   ///< `index` is a `DataId`.
    Member,     ///< The one at `index` in a group that is yet to be declared.
  };

  Kind kind = Kind::Number;
  std::uint32_t index = 0;
  std::vector<FieldType> arguments{};

  std::strong_ordering operator<=>(const FieldType& other) const;
  bool operator==(const FieldType&) const = default;
};

struct DataDeclaration {
  struct Constructor {
    std::string name;
    std::vector<FieldType> fields{};

    auto operator<=>(const Constructor&) const = default;
  };

  /// A tuple has no name, and nor has its one constructor.
  std::string name;
  std::vector<std::string> parameters{};
  std::vector<Constructor> constructors{};

  auto operator<=>(const DataDeclaration&) const = default;
};

/// Why a group of declarations cannot be admitted, and the field that shows it.
struct DataFlaw {
  enum class Kind : std::uint8_t { UnderArrow, OtherParameters, NoValues };

  Kind kind;
  std::size_t member;
  std::size_t constructor = 0;
  std::size_t field = 0;
};

/// `group` is one declaration, or several that all reach each other.
[[nodiscard]] std::optional<DataFlaw> flaw_of(std::span<const DataDeclaration> group);

/// Gives the members of a group with no flaw their ids, in order.
std::vector<DataId> declare(const std::vector<DataDeclaration>& group);

/// The tuples of `width` components, which is 2 or more.
[[nodiscard]] DataId tuple_of(std::size_t width);
[[nodiscard]] bool is_tuple(DataId id);

/// It mentions the members of its own group as `Declared`, like any others.
[[nodiscard]] const DataDeclaration& declaration_of(DataId id);

/// All that were declared together with `id`, itself too. They have lower ids than their users.
[[nodiscard]] const std::vector<DataId>& group_of(DataId id);

/// The greatest level of a field, given the levels of the type's arguments.
[[nodiscard]] unsigned level_of(DataId id, std::span<const unsigned> arguments);

}  // namespace ctc::core
