// Symbolic values, made so that equal ones have one id; see reading.hpp.
//
// A bound variable is its depth among the binders. A number is a base plus an offset, and in a
// branch of `cond` something is known of the base, which is how `succ p` comes to be `x`.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <span>
#include <unordered_map>
#include <utility>

#include "base/store.hpp"
#include "core/ids.hpp"
#include "core/primitive.hpp"

namespace ctc::kernel {

enum class ValueId : std::uint32_t {};

class Values {
 public:
  ValueId numeral(const mpz_class& number) { return make(Kind::Numeral, {}, {}, number); }
  ValueId global(core::DefinitionId id) { return make(Kind::Global, {}, {}, index_of(id)); }
  ValueId operation(core::Primitive primitive, std::span<const ValueId> operands);
  ValueId apply(ValueId function, std::span<const ValueId> arguments);

  // These are given what is under their binders as functions of what they bind.
  ValueId lambda(const std::function<ValueId(ValueId)>& body);
  ValueId rec(ValueId counter, ValueId base, const std::function<ValueId(ValueId, ValueId)>& step);
  ValueId cond(ValueId number, const std::function<ValueId()>& if_zero,
               const std::function<ValueId(ValueId)>& if_successor);

 private:
  enum class Kind : std::uint8_t {
    Numeral,
    Bound,
    Global,
    Offset,
    Operation,
    Apply,
    Lambda,
    Cases,  ///< The two branches of a `Rec` or a `Cond`.
    Rec,
    Cond,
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

  ValueId make(Kind kind, ValueId first, ValueId second = {}, mpz_class number = 0);
  std::pair<ValueId, mpz_class> split(ValueId number);
  ValueId shifted(ValueId number, const mpz_class& by);
  ValueId settled(ValueId value);
  mpz_class least_of(ValueId number);
  ValueId assuming(ValueId number, bool is_zero, const std::function<ValueId()>& branch);

  Store<ValueId, Node> nodes_;
  std::unordered_map<Node, ValueId, Hash> ids_;
  std::unordered_map<ValueId, Bounds> bounds_;
  unsigned depth_ = 0;
};

}  // namespace ctc::kernel
