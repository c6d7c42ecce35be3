// Symbolic values, made so that equal ones have one id; see reading.hpp.
//
// A bound variable is its depth among the binders. A number is a base plus an offset, and in a
// branch of `cond` something is known of the base, which is how `succ p` comes to be `x`. In a
// branch of `case` the matched value is likewise its constructor on its own fields.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/primitive.hpp"
#include "core/type.hpp"

namespace ctc::kernel {

enum class ValueId : std::uint32_t {};

class Values {
 public:
  ValueId numeral(const mpz_class& number) { return make(Kind::Numeral, {}, {}, number); }
  ValueId global(core::DefinitionId id) { return make(Kind::Global, {}, {}, index_of(id)); }
  ValueId operation(core::Primitive primitive, std::span<const ValueId> operands);
  ValueId construct(core::Type type, std::uint32_t constructor, std::span<const ValueId> fields);
  ValueId size(ValueId data) { return make(Kind::Size, settled(data)); }
  ValueId apply(ValueId function, std::span<const ValueId> arguments);

  // These are given what is under their binders as functions of what they bind.
  ValueId lambda(const std::function<ValueId(ValueId)>& body);

  /// `body` at `given` and `count` more, under a λ for each of those.
  ValueId lambdas(std::vector<ValueId> given, std::size_t count,
                  const std::function<ValueId(const std::vector<ValueId>&)>& body);

  ValueId rec(ValueId counter, ValueId base, const std::function<ValueId(ValueId, ValueId)>& step);
  ValueId cond(ValueId number, const std::function<ValueId()>& if_zero,
               const std::function<ValueId(ValueId)>& if_successor);

  /// An arm is given its constructor, and its fields followed by any previous values.
  using Arms = std::function<ValueId(std::size_t, const std::vector<ValueId>&)>;
  ValueId cases(core::Type type, ValueId data, const Arms& arms);
  ValueId fold(core::Type type, ValueId data, const Arms& arms);

 private:
  enum class Kind : std::uint8_t {
    Numeral,
    Bound,
    Global,
    Offset,
    Operation,
    Apply,
    Lambda,
    Pair,  ///< Two branches, or one link of a list of arms or fields.
    Rec,
    Cond,
    Constructor,  ///< `number` is its position, and `first` tells its type from all others.
    Construct,    ///< A `Constructor`, and a list of fields.
    Field,
    Case,
    Fold,
    Size,
  };

  struct Node {
    Kind kind;
    ValueId first;
    ValueId second;
    mpz_class number;

    bool operator==(const Node&) const = default;
  };

  struct Hash {
    std::size_t operator()(const Node& node) const;
  };

  /// What the branch knows of a base.
  struct Bounds {
    mpz_class least;
    bool is_exact = false;
  };

  struct ZeroTest {
    ValueId subject;
    bool holds_at_zero;
  };

  std::optional<ZeroTest> as_zero_test(ValueId number);
  ValueId make(Kind kind, ValueId first, ValueId second = {}, mpz_class number = 0);
  std::pair<ValueId, mpz_class> split(ValueId number);
  ValueId shifted(ValueId number, const mpz_class& by);
  ValueId settled(ValueId value);
  ValueId list(std::span<const ValueId> items);
  std::vector<ValueId> items_of(ValueId list) const;
  ValueId settled_data(ValueId data);
  mpz_class least_of(ValueId number);
  ValueId assuming(ValueId number, bool is_zero, const std::function<ValueId()>& branch);

  Store<ValueId, Node> nodes_;
  std::unordered_map<Node, ValueId, Hash> ids_;
  std::unordered_map<ValueId, Bounds> bounds_;
  std::unordered_map<ValueId, ValueId> matched_;  ///< What the branch knows data to be.
  std::unordered_map<ValueId, ValueId> settled_;  ///< Good until the branch changes.
  std::unordered_set<ValueId> literals_;          ///< Data that no branch knows more of.
  std::map<core::Type, std::size_t> types_;
  unsigned depth_ = 0;
};

}  // namespace ctc::kernel
