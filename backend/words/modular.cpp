#include "backend/words/modular.hpp"

namespace ctc::backend {
namespace {

using core::Operation;
using core::Primitive;
using core::TermId;
using Evaluate = std::function<ir::Operand(TermId)>;

constexpr std::uint32_t word_bits = 64;
constexpr unsigned most_factors_of_a_power = 4;

// With a modulus and a factor below these, sums and multiples of remainders fit a word.
constexpr std::uint64_t least_long_modulus = std::uint64_t{1} << 40U;
constexpr unsigned least_large_multiple = 1U << 16U;

class Dividend {
 public:
  Dividend(const core::Program& program, BlockBuilder& builder, const Evaluate& evaluate)
      : program_(program), builder_(builder), evaluate_(evaluate) {}

  ir::Operand low_bits(TermId term, std::uint32_t bits) {
    const std::uint32_t kept = std::max(bits, word_bits);
    const ir::Operand value = wrapped(term, kept);
    if (bits < word_bits)
      return builder_.arithmetic(Primitive::Remainder, value, ir::small(std::uint64_t{1} << bits));
    return wrapping(Primitive::Add, value, ir::small(0), kept);
  }

  ir::Operand remainder(TermId term, ir::Operand modulus) {
    modulus_ = modulus;
    const Operation* sum = as(Primitive::Add, term);
    const std::size_t side =
        sum != nullptr && as(Primitive::Multiply, sum->operands[0]) == nullptr ? 1 : 0;
    const Operation* product = as(Primitive::Multiply, sum != nullptr ? sum->operands[side] : term);
    if (product == nullptr)
      return builder_.arithmetic(Primitive::Remainder, reduced(term), modulus);
    return builder_.emit(
        {.opcode = ir::Opcode::MultiplyModulo,
         .operands = {reduced(product->operands[0]), reduced(product->operands[1]),
                      sum != nullptr ? reduced(sum->operands[1 - side]) : ir::small(0), modulus}});
  }

 private:
  [[nodiscard]] const Operation* as(Primitive primitive, TermId term) const {
    const auto* found = program_.as<Operation>(term);
    return found != nullptr && found->primitive == primitive ? found : nullptr;
  }

  [[nodiscard]] const Operation* as_sum_or_product(TermId term) const {
    const Operation* sum = as(Primitive::Add, term);
    return sum != nullptr ? sum : as(Primitive::Multiply, term);
  }

  [[nodiscard]] bool is_numeral_below(TermId term, unsigned bound) const {
    const auto* numeral = program_.as<core::Numeral>(term);
    return numeral != nullptr && numeral->value < bound;
  }

  ir::Operand wrapping(Primitive primitive, ir::Operand left, ir::Operand right,
                       std::uint32_t bits) {
    return builder_.emit({.opcode = ir::Opcode::Wrapping,
                          .operands = {left, right},
                          .primitive = primitive,
                          .slot = bits});
  }

  ir::Operand wrapped(TermId term, std::uint32_t bits) {
    const Operation* found = as_sum_or_product(term);
    if (found == nullptr) return evaluate_(term);
    const ir::Operand left = wrapped(found->operands[0], bits);
    return wrapping(found->primitive, left, wrapped(found->operands[1], bits), bits);
  }

  ir::Operand congruent(Primitive primitive, ir::Operand left, ir::Operand right) {
    ++congruences_;
    return builder_.emit({.opcode = ir::Opcode::Congruent,
                          .operands = {left, right, modulus_},
                          .primitive = primitive});
  }

  /// A number that has the remainder of the term.
  ir::Operand reduced(TermId term) {
    const Operation* power = as(Primitive::Power, term);
    if (power != nullptr && is_numeral_below(power->operands[1], most_factors_of_a_power + 1))
      return reduced_power(*power);
    const Operation* found = as_sum_or_product(term);
    if (found == nullptr) return evaluate_(term);
    const std::size_t before = congruences_;
    const ir::Operand left = reduced(found->operands[0]);
    const ir::Operand right = reduced(found->operands[1]);
    const bool stays_short = modulus_.is_number_below(least_long_modulus) &&
                             congruences_ == before &&
                             (found->primitive == Primitive::Add ||
                              std::ranges::any_of(found->operands, [&](TermId factor) {
                                return is_numeral_below(factor, least_large_multiple);
                              }));
    return stays_short ? builder_.arithmetic(found->primitive, left, right)
                       : congruent(found->primitive, left, right);
  }

  ir::Operand reduced_power(const Operation& power) {
    const ir::Operand base = reduced(power.operands[0]);
    const auto exponent = program_.as<core::Numeral>(power.operands[1])->value.get_ui();
    ir::Operand result = exponent == 0 ? ir::small(1) : base;
    for (auto factors = exponent; factors > 1; --factors)
      result = congruent(Primitive::Multiply, result, base);
    return result;
  }

  const core::Program& program_;
  BlockBuilder& builder_;
  const Evaluate& evaluate_;
  ir::Operand modulus_;
  std::size_t congruences_ = 0;
};

}  // namespace

ir::Operand word_remainder(const core::Program& program, TermId dividend, TermId divisor,
                           BlockBuilder& builder, const Evaluate& evaluate) {
  Dividend parts(program, builder, evaluate);
  const auto* modulus = program.as<core::Numeral>(divisor);
  if (modulus != nullptr && mpz_popcount(modulus->value.get_mpz_t()) == 1) {
    const mp_bitcnt_t bits = mpz_scan1(modulus->value.get_mpz_t(), 0);
    if (bits <= mp_bitcnt_t{2} * word_bits)
      return parts.low_bits(dividend, static_cast<std::uint32_t>(bits));
  }
  return parts.remainder(dividend, evaluate(divisor));
}

}  // namespace ctc::backend
