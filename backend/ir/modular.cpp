#include "backend/ir/modular.hpp"

namespace ctc::backend {
namespace {

using namespace core;
using Evaluate = std::function<ir::Operand(TermId)>;

const Operation* as_operation(const Program& program, Primitive primitive, TermId term) {
  const auto* found = program.as<Operation>(term);
  return found != nullptr && found->primitive == primitive ? found : nullptr;
}

/// The term modulo 2^64.
ir::Operand wrapped(const Program& program, TermId term, BlockBuilder& builder,
                    const Evaluate& evaluate) {
  for (const Primitive primitive : {Primitive::Add, Primitive::Multiply}) {
    if (const Operation* found = as_operation(program, primitive, term)) {
      return builder.emit({.opcode = ir::Opcode::Wrapping,
                           .operands = {wrapped(program, found->operands[0], builder, evaluate),
                                        wrapped(program, found->operands[1], builder, evaluate)},
                           .primitive = primitive});
    }
  }
  return evaluate(term);
}

}  // namespace

ir::Operand word_remainder(const Program& program, TermId dividend, TermId divisor,
                           BlockBuilder& builder, const Evaluate& evaluate) {
  const auto* modulus = program.as<Numeral>(divisor);
  if (modulus != nullptr && modulus->value != 0 && (mpz_class(1) << 64U) % modulus->value == 0) {
    const ir::Operand word = wrapped(program, dividend, builder, evaluate);
    return modulus->value.fits_ulong_p()
               ? builder.arithmetic(Primitive::Remainder, word, evaluate(divisor))
               : word;
  }
  const auto as_product = [&](TermId term) {
    return as_operation(program, Primitive::Multiply, term);
  };
  const Operation* sum = as_operation(program, Primitive::Add, dividend);
  const std::size_t side = sum != nullptr && as_product(sum->operands[0]) == nullptr ? 1 : 0;
  const Operation* product = as_product(sum != nullptr ? sum->operands[side] : dividend);
  if (product == nullptr) {
    const ir::Operand left = evaluate(dividend);
    return builder.arithmetic(Primitive::Remainder, left, evaluate(divisor));
  }
  return builder.emit(
      {.opcode = ir::Opcode::MultiplyModulo,
       .operands = {evaluate(product->operands[0]), evaluate(product->operands[1]),
                    sum != nullptr ? evaluate(sum->operands[1 - side]) : ir::small(0),
                    evaluate(divisor)}});
}

}  // namespace ctc::backend
