// What generated code and the runtime agree on.
//
// Every value is one word. An even word 2n is the number n, so for n < 2^63 addition, subtraction,
// remainder and comparison are the machine's own, and overflow is the carry flag. An odd word is
// the address of an object, plus 1. A number is an object only if it does not fit a word.
//
// A constructor with no fields is the number that is its position in its type. One with fields is a
// cell: an object of one word, its head, followed by the fields. They are never thunks.
//
// Objects are counted; a total language makes no cycles. Unless it says otherwise, a function takes
// over the references that it is given, and its result is the caller's.
#pragma once

#include <array>
#include <cstdint>

#include "runtime/data/layouts.hpp"
#include "runtime/host.hpp"

namespace ctc::runtime {

using Value = std::uint64_t;
using Wide = __uint128_t;

inline constexpr unsigned small_bits = 63;

[[nodiscard]] constexpr bool is_small(Value value) { return (value & 1U) == 0; }
[[nodiscard]] constexpr Value small(std::uint64_t number) { return number << 1U; }

// Every object begins with a head. From the lowest bit, a cell's has its constructor, its
// number of fields, and its count. Other objects have 0 for the first two. The count's 38 bits
// cannot overflow until 2 TiB of memory are filled with references to one object.
inline constexpr unsigned field_bits = 10;
inline constexpr unsigned constructor_bits = 16;
inline constexpr std::uint32_t most_fields = (1U << field_bits) - 1;
inline constexpr std::uint32_t most_constructors = 1U << constructor_bits;
inline constexpr std::uint64_t one_reference = std::uint64_t{1} << (field_bits + constructor_bits);

[[nodiscard]] constexpr std::uint64_t head_of_new_cell(std::uint64_t constructor,
                                                       std::uint64_t fields) {
  return one_reference | fields << constructor_bits | constructor;
}

/// Cells and records of fewer words than this are blocks in pages; see memory/pages.hpp.
inline constexpr std::uint32_t pooled_words = 19;
inline constexpr std::uint64_t page_bytes = 1U << 14U;

/// How a page begins. Its address is a multiple of its length.
struct PageStart {
  Value freed;              ///< A list like those of `ctc_free_lists`.
  std::uint64_t countdown;  ///< Each block that is freed takes 1 off. At 0, call `ctc_review_page`.
};

enum class Kind : std::uint32_t {
  Number,
  Closure,
  CheapClosure,  ///< Its code is a bounded amount of arithmetic on its captures and arguments.
  Thunk,
  Evaluated,  ///< A thunk that has been forced.
};

/// How an object that is not a cell begins.
struct Object {
  std::uint64_t head;
  Kind kind;
  std::uint32_t captures;  ///< In a number, whether its digits are in its own block.
};

/// A closure or a thunk. Its captured values follow it.
///
/// A closure's code takes the closure and then its arguments. A thunk's code borrows the thunk and
/// takes over its captures.
struct Record {
  Object header;
  std::uint64_t code;  ///< Once `Evaluated`, the value.
};

/// Bits that say which operands an operation takes over. It borrows the others.
enum Ownership : std::uint32_t { owns_first = 1, owns_second = 2 };

/// Computing a value early costs a constant only while its operands are no longer than this.
inline constexpr unsigned most_bits_speculated = 8192;

/// What the slot of a constant holds until it is computed. No object is at address 0.
inline constexpr Value not_computed = 1;

struct Entry {
  const char* name;
  const char* type;
  std::uint64_t arity;
  Value (*call)(const Value* arguments);
  const Layouts* layouts;
  const LayoutId* signature;  ///< The types of the arguments, and then of the result.
};

extern "C" {

/// By size in words. Each is 0, or an object whose head is the rest of the list. Code that is not
/// under stress takes blocks from them inline, and puts each back in its page.
extern CTC_PER_THREAD std::array<Value, pooled_words> ctc_free_lists;

/// Fills a list that is empty, and returns it.
Value ctc_refill(std::uint64_t words);
void ctc_review_page(PageStart* start);

/// The same out of line, for any size. The caller is to write all of an object, and to have taken
/// over all that it holds.
Value ctc_allocate(std::uint64_t words);
void ctc_deallocate(Value object, std::uint64_t words);

Value ctc_add(Value left, Value right, std::uint32_t owned);
Value ctc_subtract(Value left, Value right, std::uint32_t owned);
Value ctc_multiply(Value left, Value right, std::uint32_t owned);
Value ctc_divide(Value left, Value right, std::uint32_t owned);
Value ctc_remainder(Value left, Value right, std::uint32_t owned);
Value ctc_power(Value left, Value right, std::uint32_t owned);
Value ctc_minimum(Value left, Value right, std::uint32_t owned);
Value ctc_maximum(Value left, Value right, std::uint32_t owned);

/// `a * b + c * d`, with a bit of `owned` for each.
Value ctc_sum_of_products(Value a, Value b, Value c, Value d, std::uint32_t owned);

/// `(a * b + c) % modulus`, likewise.
Value ctc_multiply_modulo(Value a, Value b, Value c, Value modulus, std::uint32_t owned);

/// Negative, zero or positive.
std::int64_t ctc_compare(Value left, Value right, std::uint32_t owned);
Value ctc_numeral(const char* digits);

/// A record of as many zeros, which is never called.
Value ctc_frame(std::uint32_t slots);

void ctc_release(Value object);

/// The language's `size` of data, which it borrows.
Value ctc_size(Value data, const Layouts* layouts, LayoutId type);

/// The value of an object that may be a thunk. Unless that is `owned`, the value is borrowed too.
Value ctc_force(Value object, std::uint32_t owned);

// Tests that borrow their operands and give the number 0 or 1.
Value ctc_is_ready(Value value);
Value ctc_is_cheap_closure(Value value);
Value ctc_is_cheap_power(Value base, Value exponent);

/// Stores a constant in its slot, from which `forget_constants` will release it.
void ctc_remember(Value* slot, Value value);

/// From now on, freed memory is poisoned and kept a while, and the region is compacted and checked
/// at every chance. It is for code that was compiled to be tested so.
void ctc_stress();

/// Such code calls this at each call and each round of a loop.
void ctc_count_step();

/// The `main` of a compiled program.
int ctc_main(const Entry* entry, int count, char** words);
}

}  // namespace ctc::runtime
