// Simple types over N and data. They are interned, so a type is one word and equality is identity.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/data.hpp"

namespace ctc::core {

struct Constructor;

class Type {
 public:
  enum class Kind : std::uint8_t { Number, Function, Data };

  /// The type N.
  Type() = default;

  [[nodiscard]] static Type arrow(Type domain, Type codomain);
  [[nodiscard]] static Type function(std::span<const Type> parameters, Type result);
  [[nodiscard]] static Type data(DataId declaration, std::vector<Type> arguments);
  [[nodiscard]] static Type list(Type element) { return data(DataId::List, {element}); }
  [[nodiscard]] static Type tuple(std::vector<Type> components);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is_number() const { return id_ == 0; }
  [[nodiscard]] bool is_function() const { return kind() == Kind::Function; }
  [[nodiscard]] bool is_data() const { return kind() == Kind::Data; }
  [[nodiscard]] bool is_list() const { return is_data() && declaration() == DataId::List; }
  [[nodiscard]] bool is_tuple() const { return is_data() && core::is_tuple(declaration()); }

  [[nodiscard]] Type domain() const;
  [[nodiscard]] Type codomain() const;

  [[nodiscard]] DataId declaration() const;
  [[nodiscard]] const std::vector<Type>& arguments() const;

  /// Those of a data type, at its arguments; or those of N, which are `0` and `succ`.
  [[nodiscard]] const std::vector<Constructor>& constructors() const;

  /// lev(N) = 0, lev(σ -> τ) = max(1 + lev σ, lev τ), and data has the greatest level of its
  /// fields. So level 0 is exactly what holds no function.
  [[nodiscard]] unsigned level() const;

  /// The k of σ1 -> ... -> σk -> ρ, where ρ is no function.
  [[nodiscard]] std::size_t arity() const;

  /// Its σ1, ..., σk.
  [[nodiscard]] std::vector<Type> parameters() const;

  /// Its ρ.
  [[nodiscard]] Type result() const { return after(arity()); }

  /// What is left after applying `count` arguments.
  [[nodiscard]] Type after(std::size_t count) const;

  /// Whether it is built from N and arrows alone, as the paper's types are.
  [[nodiscard]] bool is_pure() const;

  /// How many times N or a data type is written in this type; saturates.
  [[nodiscard]] std::uint32_t size() const;

  auto operator<=>(const Type&) const = default;

 private:
  explicit Type(std::uint32_t id) : id_(id) {}

  std::uint32_t id_ = 0;
};

struct Constructor {
  std::string name;
  std::vector<Type> fields;
};

/// The fields of a constructor of `type` that have that type too, by position. `rec` has a result
/// at each.
[[nodiscard]] std::vector<std::size_t> recursive_fields(Type type, std::size_t constructor);

/// A data type, and all those that its values can hold outside functions.
[[nodiscard]] std::vector<Type> data_held_by(Type type);

/// Whether two types differ at most in names, and in how their data is declared.
[[nodiscard]] bool have_one_shape(Type left, Type right);

[[nodiscard]] std::string to_string(Type type);

/// What a type's text may be without parentheses, loosest first.
enum class Tightness : std::uint8_t { Arrow, Product, Applied, Atom };

/// Adds to `text` a data type, or with no `declaration` an arrow. `part` adds the argument, domain
/// or codomain at a position.
void write_compound(std::optional<DataId> declaration, Tightness wanted, std::string& text,
                    const std::function<void(std::size_t, Tightness)>& part);

}  // namespace ctc::core
