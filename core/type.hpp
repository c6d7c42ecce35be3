// Simple types over N. They are interned, so a type is one word and equality is identity.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace ctc::core {

class Type {
 public:
  /// The type N.
  Type() = default;

  [[nodiscard]] static Type arrow(Type domain, Type codomain);
  [[nodiscard]] static Type function(std::span<const Type> parameters, Type result);

  [[nodiscard]] bool is_number() const { return id_ == 0; }
  [[nodiscard]] bool is_function() const { return id_ != 0; }
  [[nodiscard]] Type domain() const;
  [[nodiscard]] Type codomain() const;

  /// lev(N) = 0 and lev(σ -> τ) = max(1 + lev σ, lev τ).
  [[nodiscard]] unsigned level() const;

  /// The k of σ1 -> ... -> σk -> N.
  [[nodiscard]] std::size_t arity() const;

  /// The σ1, ..., σk of σ1 -> ... -> σk -> N.
  [[nodiscard]] std::vector<Type> parameters() const;

  /// What is left after applying `count` arguments.
  [[nodiscard]] Type after(std::size_t count) const;

  /// How many times N is written in this type; saturates.
  [[nodiscard]] std::uint32_t size() const;

  auto operator<=>(const Type&) const = default;

 private:
  explicit Type(std::uint32_t id) : id_(id) {}

  std::uint32_t id_ = 0;
};

[[nodiscard]] std::string to_string(Type type);

}  // namespace ctc::core
