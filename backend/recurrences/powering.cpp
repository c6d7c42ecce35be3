#include "backend/recurrences/powering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

namespace ctc::backend {
namespace {

using namespace core;
using Differences = std::vector<Difference>;
using Terms = std::vector<TermId>;

/// The one modulus that the word version can use but not pass.
mpz_class word_modulus() { return mpz_class(1) << 64U; }

void append_sides(Program& program, const Differences& values, bool has_signs, Terms& terms) {
  for (const auto& [plus, minus] : values) {
    terms.push_back(plus ? *plus : program.numeral(0));
    if (has_signs) terms.push_back(minus ? *minus : program.numeral(0));
  }
}

/// A definition over numbers, which gains its parameters one by one and is then declared.
class Routine {
 public:
  Routine(Program& program, PoweringKind kind) : program_(program), kind_(kind) {}

  TermId number(const char* name) {
    return program_.local(parameters_.emplace_back(program_.fresh(Type(), name)));
  }

  Differences polynomial(const char* name) {
    Differences values(kind_.order);
    for (Difference& value : values) {
      value.plus = number(name);
      if (kind_.is_signed) value.minus = number(name);
    }
    return values;
  }

  /// Takes the parameters that come last, and that every call hands on.
  void take_constants() {
    const std::size_t first = parameters_.size();
    if (kind_.result != PoweringKind::Result::Iterate) coefficients = polynomial("c");
    while (kind_.result == PoweringKind::Result::Term && first_terms.size() < kind_.order)
      first_terms.push_back(number("s"));
    if (kind_.modulus == PoweringKind::Modulus::Given) modulus_ = number("m");
    if (kind_.modulus == PoweringKind::Modulus::Word) modulus_ = program_.numeral(word_modulus());
    constants_ = program_.locals(std::span(parameters_).subspan(first));
  }

  DefinitionId declare(std::string name, Type result = {}) {
    return program_.definitions.add(
        {.name = std::move(name),
         .type = Type::function(std::vector<Type>(parameters_.size()), result),
         .parameters = parameters_,
         .origin = Origin::Anonymous});
  }

  TermId call(DefinitionId callee, Terms arguments,
              const std::vector<Differences>& polynomials = {}) {
    for (const Differences& values : polynomials)
      append_sides(program_, values, kind_.is_signed, arguments);
    arguments.insert(arguments.end(), constants_.begin(), constants_.end());
    return program_.call(callee, std::move(arguments));
  }

  /// The term that `write` makes with some arithmetic, under the names that this gave.
  template <class Write>
  TermId block(const Write& write) {
    std::vector<Binding> bindings;
    TermArithmetic arithmetic(program_, bindings, modulus_);
    const TermId result = write(arithmetic);
    return program_.let(bindings, result);
  }

  /// `x * sum + digit * factor`, as a remainder.
  [[nodiscard]] Differences step(TermArithmetic& arithmetic, const Differences& sum,
                                 const Difference& digit, const Differences& factor) const {
    Differences next;
    for (std::size_t index = 0; index < sum.size(); ++index) {
      const Difference shifted = arithmetic.multiply_add(sum.back(), coefficients[index],
                                                         index > 0 ? sum[index - 1] : Difference());
      next.push_back(arithmetic.cancelled(arithmetic.multiply_add(digit, factor[index], shifted)));
    }
    return next;
  }

  [[nodiscard]] Differences times_x(TermArithmetic& arithmetic, const Differences& value) const {
    return step(arithmetic, value, {}, value);
  }

  Differences coefficients;
  Terms first_terms;

 private:
  Program& program_;
  PoweringKind kind_;
  std::vector<VariableId> parameters_;
  std::optional<TermId> modulus_;
  Terms constants_;
};

class RoutineWriter {
 public:
  RoutineWriter(Program& program, PoweringKind kind) : program_(program), kind_(kind) {}

  /// Doubles its second argument for as long as that stays within the first.
  DefinitionId top_bit() {
    Routine routine(program_, kind_);
    const TermId count = routine.number("n");
    const TermId bit = routine.number("bit");
    const DefinitionId id = routine.declare("top_bit");
    program_.definitions[id].body =
        choice(binary(Primitive::LessEqual, bit, half(count)), bit,
               routine.call(id, {count, binary(Primitive::Add, bit, bit)}));
    return id;
  }

  /// Two rounds of `a * s + b` are one of `a * a * s + a * b + b`.
  DefinitionId iterate() {
    Routine routine(program_, kind_);
    const TermId count = routine.number("n");
    const TermId factor = routine.number("a");
    const TermId term = routine.number("b");
    const TermId start = routine.number("s");
    routine.take_constants();
    const DefinitionId id = routine.declare(name("iterate"));
    program_.definitions[id].body = routine.block([&](TermArithmetic& arithmetic) {
      const auto multiply_add = [&](TermId right, Summand sum) {
        return arithmetic.term_of(arithmetic.multiply_add(factor, right, sum));
      };
      const TermId next = multiply_add(start, term);
      return choice(half(count), next, routine.block([&](TermArithmetic& twice) {
        return routine.call(id, {half(count), twice.term_of(twice.multiply_add(factor, factor, {})),
                                 twice.term_of(twice.multiply_add(factor, term, term)),
                                 choice(parity(count), start, next)});
      }));
    });
    return id;
  }

  /// It powers to one less than the count, so that its last step needs every coefficient.
  DefinitionId power(DefinitionId top_bit) {
    Routine routine(program_, kind_);
    const TermId count = routine.number("n");
    routine.take_constants();
    const DefinitionId id = routine.declare(name("power"), result_type());
    std::vector<Binding> bindings;
    const TermId one = program_.numeral(1);
    const TermId less = program_.named(binary(Primitive::Subtract, count, one), bindings);
    Differences start(kind_.order);
    start.front().plus = one;
    const TermId body = routine.call(bits(), {program_.call(top_bit, {less, one}), less}, {start});
    program_.definitions[id].body = program_.let(bindings, body);
    return id;
  }

 private:
  TermId binary(Primitive primitive, TermId left, TermId right) {
    return program_.operation(primitive, {left, right});
  }
  TermId half(TermId number) { return binary(Primitive::Divide, number, program_.numeral(2)); }
  TermId parity(TermId number) { return binary(Primitive::Remainder, number, program_.numeral(2)); }
  TermId choice(TermId number, TermId if_zero, TermId otherwise) {
    return program_.add(Match{number, if_zero, program_.fresh(Type()), otherwise});
  }

  [[nodiscard]] std::string name(const char* job) const {
    return fmt::format("linear_{}_{}", job, kind_.order);
  }

  [[nodiscard]] Type result_type() const {
    if (kind_.result != PoweringKind::Result::Remainder) return {};
    return Type::tuple(std::vector<Type>(kind_.is_signed ? 2 * kind_.order : kind_.order));
  }

  TermId finish(Routine& routine, const Differences& power) {
    return routine.block([&](TermArithmetic& arithmetic) {
      const Differences last = routine.times_x(arithmetic, power);
      if (kind_.result == PoweringKind::Result::Remainder) {
        Terms sides;
        append_sides(program_, last, kind_.is_signed, sides);
        return program_.tuple(std::move(sides));
      }
      Difference sum;
      for (std::size_t index = 0; index < last.size(); ++index)
        sum = arithmetic.multiply_add(last[index], {routine.first_terms[index]}, sum);
      return arithmetic.natural(sum);
    });
  }

  /// Takes in the bits of the count, from `bit` down.
  DefinitionId bits() {
    Routine routine(program_, kind_);
    const TermId bit = routine.number("bit");
    const TermId count = routine.number("n");
    const Differences power = routine.polynomial("r");
    routine.take_constants();
    const DefinitionId id = routine.declare(name("bits"), result_type());
    const TermId is_set = parity(binary(Primitive::Divide, count, bit));
    const Differences digits(power.rbegin(), power.rend());
    const TermId squared = routine.block([&](TermArithmetic& arithmetic) {
      Differences sum(kind_.order);
      if (kind_.order > 2 || kind_.is_signed) {
        const TermId steps = binary(Primitive::Add, is_set, program_.numeral(kind_.order - 1));
        return routine.call(horner(id), {steps, half(bit), count}, {sum, digits, power});
      }
      // Written out, a square has each product once.
      for (const Difference& digit : digits) sum = routine.step(arithmetic, sum, digit, power);
      const TermId shifted = routine.block([&](TermArithmetic& inner) {
        return routine.call(id, {half(bit), count}, {routine.times_x(inner, sum)});
      });
      return choice(is_set, routine.call(id, {half(bit), count}, {sum}), shifted);
    });
    program_.definitions[id].body = choice(bit, finish(routine, power), squared);
    return id;
  }

  /// Takes one step more than it is told. One past the last digit multiplies by x.
  DefinitionId horner(DefinitionId bits) {
    Routine routine(program_, kind_);
    const TermId steps = routine.number("steps");
    const TermId bit = routine.number("bit");
    const TermId count = routine.number("n");
    const Differences sum = routine.polynomial("sum");
    const Differences digits = routine.polynomial("digit");
    const Differences power = routine.polynomial("r");
    routine.take_constants();
    const DefinitionId id = routine.declare(name("square"), result_type());
    program_.definitions[id].body = routine.block([&](TermArithmetic& arithmetic) {
      const Differences next = routine.step(arithmetic, sum, digits.front(), power);
      Differences later(digits.begin() + 1, digits.end());
      later.emplace_back();
      const TermId fewer = program_.operation(Primitive::Predecessor, {steps});
      return choice(steps, routine.call(bits, {bit, count}, {next}),
                    routine.call(id, {fewer, bit, count}, {next, later, power}));
    });
    return id;
  }

  Program& program_;
  PoweringKind kind_;
};

}  // namespace

bool is_signed(const Differences& coefficients) {
  return std::ranges::any_of(coefficients,
                             [](const Difference& value) { return value.minus.has_value(); });
}

TermId Powering::call(PoweringKind kind, Terms arguments, Modulus modulus) {
  if (modulus) {
    const auto* numeral = program_.as<Numeral>(*modulus);
    const bool is_word = numeral != nullptr && numeral->value == word_modulus();
    kind.modulus = is_word ? PoweringKind::Modulus::Word : PoweringKind::Modulus::Given;
    if (!is_word) arguments.push_back(*modulus);
  }
  const auto [made, is_new] = made_.try_emplace(kind);
  RoutineWriter writer(program_, kind);
  if (is_new && kind.result == PoweringKind::Result::Iterate) {
    made->second = writer.iterate();
  } else if (is_new) {
    if (!top_bit_) top_bit_ = writer.top_bit();
    made->second = writer.power(*top_bit_);
  }
  return program_.call(made->second, std::move(arguments));
}

TermId Powering::iterate(TermId count, TermId factor, TermId term, TermId start, Modulus modulus) {
  return call({.result = PoweringKind::Result::Iterate}, {count, factor, term, start}, modulus);
}

TermId Powering::term(TermId count, const Differences& coefficients, const Terms& first_terms,
                      Modulus modulus) {
  const PoweringKind kind{.order = coefficients.size(), .is_signed = is_signed(coefficients)};
  Terms arguments{count};
  append_sides(program_, coefficients, kind.is_signed, arguments);
  arguments.insert(arguments.end(), first_terms.begin(), first_terms.end());
  return call(kind, std::move(arguments), modulus);
}

Differences Powering::remainder(TermId count, const Differences& coefficients,
                                std::vector<Binding>& bindings) {
  const PoweringKind kind{.result = PoweringKind::Result::Remainder,
                          .order = coefficients.size(),
                          .is_signed = is_signed(coefficients)};
  Terms arguments{count};
  append_sides(program_, coefficients, kind.is_signed, arguments);
  const TermId tuple = program_.named(call(kind, std::move(arguments), std::nullopt), bindings);
  Differences values(kind.order);
  std::size_t position = 0;
  for (Difference& value : values) {
    value.plus = program_.named(program_.component(tuple, position++), bindings);
    if (kind.is_signed)
      value.minus = program_.named(program_.component(tuple, position++), bindings);
  }
  return values;
}

}  // namespace ctc::backend
