// Forcing thunks, and the tests that let generated code do without one.
#include <algorithm>
#include <bit>

#include "runtime/abi.hpp"
#include "runtime/memory/objects.hpp"

namespace ctc::runtime {
namespace {

bool is(Value value, Kind kind) {
  return !is_small(value) && !is_cell(value) && object_of(value)->kind == kind;
}

Value past_evaluated(Value value) {
  return is(value, Kind::Evaluated) ? object_of<Record>(value)->code : value;
}

bool is_ready(Value lazy) {
  const Value value = past_evaluated(lazy);
  if (is(value, Kind::Number)) {
    return mpz_size(object_of<Number>(value)->value) <= most_bits_speculated / GMP_NUMB_BITS;
  }
  return !is(value, Kind::Thunk);
}

}  // namespace

Value ctc_force(Value object, std::uint32_t owned) {
  if (is(object, Kind::Thunk)) {
    auto* const thunk = object_of<Record>(object);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the field holds code first and a value later.
    thunk->code = reinterpret_cast<Value (*)(Value)>(thunk->code)(object);
    thunk->header.kind = Kind::Evaluated;
  }
  const Value value = past_evaluated(object);
  if (owned == 0 || value == object) return value;
  retain(value);
  ctc_release(object);
  return value;
}

Value ctc_is_ready(Value value) { return small(is_ready(value) ? 1 : 0); }

Value ctc_is_cheap_closure(Value value) {
  if (!is(past_evaluated(value), Kind::CheapClosure)) return small(0);
  auto* const closure = object_of<Record>(past_evaluated(value));
  const Value* const captures = captures_of(closure);
  return small(std::all_of(captures, captures + closure->header.captures, is_ready) ? 1 : 0);
}

Value ctc_is_cheap_power(Value base, Value exponent) {
  base = past_evaluated(base);
  exponent = past_evaluated(exponent);
  const bool cheap = is_small(base) && is_small(exponent) &&
                     exponent <= small(most_bits_speculated) &&
                     std::bit_width(base >> 1U) * (exponent >> 1U) <= most_bits_speculated;
  return small(cheap ? 1 : 0);
}

}  // namespace ctc::runtime
