// The reference evaluator's memory: small nodes, collected by marking and sweeping.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <unordered_map>
#include <variant>
#include <vector>

#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/type.hpp"

namespace ctc::core::heap {

enum class NodeId : std::uint32_t { Empty };

/// One link of an environment.
struct Link {
  VariableId variable;
  NodeId value;
  NodeId rest;
};

/// A term that has not been needed yet.
struct Suspension {
  TermId term;
  NodeId environment;
};

/// A `rec` that has not been needed yet, at a known number or field.
struct Recursion {
  TermId term;
  NodeId environment;
  NodeId counter;
};

/// What a `Suspension` or `Recursion` becomes once its value is known.
struct Forward {
  NodeId value;
};

struct Closure {
  TermId lambda;
  NodeId environment;
};

/// A constructed value.
struct Cell {
  std::uint32_t constructor;
  NodeId last_field;
};

/// One field, linked to the one before it.
struct Field {
  NodeId value;
  NodeId earlier;
};

/// A `Construct` that has the values of its first fields.
struct Unfinished {
  NodeId environment;
  NodeId last_field;
  std::uint32_t count;
};

/// Numbers are packed only to save space: all arithmetic is GMP's.
struct Small {
  std::uint32_t value;
};

struct Large {};

using Node = std::variant<std::monostate, Link, Suspension, Recursion, Forward, Closure, Cell,
                          Field, Unfinished, Small, Large>;

class Heap {
 public:
  Heap() { nodes_.add({}); }

  [[nodiscard]] Node& operator[](NodeId id) { return nodes_[id]; }
  NodeId add(const Node& node);
  NodeId add_number(const mpz_class& number);

  /// Adds the `Datum` of `type` with which `items` begins, and drops it from them.
  NodeId load(Type type, std::span<const mpz_class>& items);

  [[nodiscard]] std::vector<NodeId> fields_of(const Cell& cell) const;

  /// The number at `id`, which is in `scratch` if it had to be unpacked.
  const mpz_class& number(NodeId id, mpz_class& scratch) const;

  /// Whether enough has been allocated to pay for a collection.
  [[nodiscard]] bool is_due() const { return allocated_ > allowance_; }

  /// A collection is a `mark` of every root and then a `sweep`.
  void mark(NodeId root);
  void sweep();

  [[nodiscard]] std::uint64_t bytes() const {
    return (nodes_.size() * sizeof(Node)) + (limbs_ * sizeof(mp_limb_t));
  }

 private:
  static constexpr std::uint64_t least_allowance = 1U << 14U;

  Store<NodeId, Node> nodes_;
  std::unordered_map<NodeId, mpz_class> large_;
  std::vector<NodeId> free_;
  std::vector<bool> marked_;
  std::vector<NodeId> to_mark_;
  std::uint64_t limbs_ = 0;  ///< In `large_`.
  std::uint64_t allocated_ = 0;
  std::uint64_t allowance_ = least_allowance;
};

}  // namespace ctc::core::heap
