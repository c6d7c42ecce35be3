#include "translate/encode/pairing.hpp"

#include "translate/encode/formula.hpp"

namespace ctc::translate {
namespace {

using namespace core;

/// Puts `number` + 1, without its leading bit, under `rest`, and returns how many bits that took.
mp_bitcnt_t push_digits(mpz_class& rest, const mpz_class& number) {
  const mpz_class digits = number + 1;
  const mp_bitcnt_t count = mpz_sizeinbase(digits.get_mpz_t(), 2) - 1;
  rest = ((rest - 1) << count) + digits;
  return count;
}

mpz_class pop_digits(mpz_class& rest, mp_bitcnt_t count) {
  const mpz_class whole = rest + (mpz_class(1) << count) - 1;
  rest >>= count;
  return whole - (rest << count);
}

class PairingWriter {
 public:
  explicit PairingWriter(Program& program) : program_(program) {}

  Pairing run() {
    const DefinitionId pair = define_pair(define_prefix(define_log2()));
    const DefinitionId half = define_half(define_ones());
    const auto selector = [&](const char* name, int side) {
      const VariableId code = variable("code");
      return add_definition(
          program_, {.name = name,
                     .parameters = {code},
                     .body = program_.call(half, {program_.numeral(side), program_.local(code)})});
    };
    return {pair, selector("first", 0), selector("second", 1)};
  }

 private:
  VariableId variable(const char* name) { return program_.fresh(Type(), name); }
  Formula of(VariableId variable) { return {program_, variable}; }
  Formula number(int value) { return {program_, program_.numeral(value)}; }

  Formula applied(TermId function, const Formula& argument) {
    return {program_, program_.apply(function, {argument.term()})};
  }

  Formula called(DefinitionId id, const Formula& argument) {
    return applied(program_.add(Global{id}), argument);
  }

  DefinitionId define_log2() {
    const VariableId x = variable("x");
    const VariableId k = variable("k");
    const auto fits = [&](const Formula& bits) {
      return of(x).with(Primitive::Less, bits.as_exponent());
    };
    const TermId search = on_fuel(program_, of(x).term(), {&k, 1}, Type(), [&](TermId again) {
      std::vector<Binding> lets;
      const Formula coarse = applied(again, of(k) * 2).named("coarse", lets);
      const TermId finer = fits(coarse + of(k)).decides(coarse, coarse + of(k)).term();
      return fits(of(k)).decides(number(0), {program_, program_.let(lets, finer)}).term();
    });
    return add_definition(program_,
                          {.name = "log2",
                           .parameters = {x},
                           .body = applied(search, number(1)).term(),
                           .comment = "Each round rounds the logarithm down to a multiple of k."});
  }

  DefinitionId define_prefix(DefinitionId log2) {
    const VariableId x = variable("x");
    const VariableId rest = variable("rest");
    std::vector<Binding> lets;
    const auto pushed = [&](const Formula& onto, const Formula& value, const Formula& bits) {
      return (onto * bits.as_exponent()) + (value + 1 - bits.as_exponent());
    };
    const Formula k = called(log2, of(x) + 1).named("k", lets);
    const Formula j = called(log2, k + 1).named("j", lets);
    const Formula with_x = pushed(of(rest), of(x), k).named("with_x", lets);
    const Formula with_k = pushed(with_x, k, j).named("with_k", lets);
    return add_definition(
        program_,
        {.name = "prefix",
         .parameters = {x, rest},
         .body = program_.let(lets, ((((with_k * 2) + 1) * j.as_exponent()) - 1).term()),
         .comment =
             "From the lowest bit: j ones, a zero, k in j bits, x in k bits, and the rest."});
  }

  DefinitionId define_pair(DefinitionId prefix) {
    const VariableId a = variable("a");
    const VariableId b = variable("b");
    const auto twice_prefix = [&](VariableId smaller, const Formula& rest) {
      return Formula(program_, program_.call(prefix, {of(smaller).term(), rest.term()})) * 2;
    };
    const Formula in_order = twice_prefix(a, of(b) - of(a));
    const Formula swapped = twice_prefix(b, of(a) - of(b) - 1) + 1;
    return add_definition(
        program_,
        {.name = "pair",
         .parameters = {a, b},
         .body = of(a).with(Primitive::LessEqual, of(b)).decides(in_order, swapped).term(),
         .comment = "A bijection. The smaller half comes first, so nested pairs stay short."});
  }

  DefinitionId define_ones() {
    const VariableId x = variable("x");
    const VariableId rest = variable("rest");
    const TermId count = on_fuel(program_, of(x).term(), {&rest, 1}, Type(), [&](TermId again) {
      return (of(rest) % 2).decides(applied(again, of(rest) / 2) + 1, number(0)).term();
    });
    return add_definition(program_, {.name = "ones",
                                     .parameters = {x},
                                     .body = applied(count, of(x)).term(),
                                     .comment = "How many ones x ends in."});
  }

  DefinitionId define_half(DefinitionId ones) {
    const VariableId side = variable("side");
    const VariableId code = variable("code");
    std::vector<Binding> lets;
    const auto popped = [&](const Formula& from, const Formula& bits) {
      return (from % bits.as_exponent()) + bits.as_exponent() - 1;
    };
    const Formula swapped = (of(code) % 2).named("swapped", lets);
    const Formula j = called(ones, of(code) / 2).named("j", lets);
    const Formula with_k = (of(code) / (j + 2).as_exponent()).named("with_k", lets);
    const Formula k = popped(with_k, j).named("k", lets);
    const Formula with_x = (with_k / j.as_exponent()).named("with_x", lets);
    const Formula x = popped(with_x, k).named("x", lets);
    const Formula larger = x + (with_x / k.as_exponent()) + swapped;
    return add_definition(
        program_, {.name = "half",
                   .parameters = {side, code},
                   .body = program_.let(
                       lets, swapped.with(Primitive::Equal, of(side)).decides(x, larger).term()),
                   .comment = "Undoes pair: side 0 is a, and side 1 is b."});
  }

  Program& program_;
};

}  // namespace

mpz_class paired(const mpz_class& first, const mpz_class& second) {
  const int swapped = first > second ? 1 : 0;
  mpz_class rest = abs(first - second) - swapped;
  const mp_bitcnt_t k = push_digits(rest, swapped == 1 ? second : first);
  const mp_bitcnt_t j = push_digits(rest, k);
  return (((((rest * 2) + 1) << j) - 1) * 2) + swapped;
}

std::pair<mpz_class, mpz_class> unpaired(const mpz_class& code) {
  const int swapped = mpz_tstbit(code.get_mpz_t(), 0);
  const mp_bitcnt_t j = mpz_scan0(code.get_mpz_t(), 1) - 1;
  mpz_class rest = code >> (j + 2);
  const mp_bitcnt_t k = pop_digits(rest, j).get_ui();
  const mpz_class smaller = pop_digits(rest, k);
  const mpz_class larger = smaller + rest + swapped;
  return swapped == 1 ? std::pair{larger, smaller} : std::pair{smaller, larger};
}

Pairing define_pairing(Program& program) { return PairingWriter(program).run(); }

}  // namespace ctc::translate
