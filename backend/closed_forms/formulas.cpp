#include "backend/closed_forms/formulas.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>
#include <unordered_map>

#include "backend/analysis/call_shapes.hpp"
#include "base/visit.hpp"

namespace ctc::backend {
namespace {

using namespace core;

class FormulaReader {
 public:
  FormulaReader(const Program& program, Algebra& algebra) : program_(program), algebra_(algebra) {}

  Polynomial read(TermId term) {
    if (program_.type_of(term).is_function()) throw TooComplex();
    return by_cases(
        program_.terms[term].form,
        [&](const Local& local) {
          const auto bound = values_.find(local.variable);
          return bound != values_.end() ? bound->second : algebra_.variable(local.variable);
        },
        [](const Numeral& numeral) { return Polynomial(mpq_class(numeral.value)); },
        [&](const Operation& operation) {
          const Polynomial first = read(operation.operands.front());
          return formula_of(operation.primitive, first,
                            operation.operands.size() > 1 ? read(operation.operands[1]) : 0,
                            algebra_);
        },
        [&](const Let& let) {
          values_[let.variable] = read(let.value);
          return read(let.body);
        },
        [&](const Match& form) { return match(form); },
        [&](const Construct& form) {
          return algebra_.construct(form.type, form.constructor, read_all(form.fields));
        },
        [&](const auto&) { return call(call_shape_of(program_, term)); });
  }

 private:
  Polynomials read_all(std::span<const TermId> terms) {
    Polynomials values;
    for (const TermId term : terms) values.push_back(read(term));
    return values;
  }

  Polynomial call(const CallShape& shape) {
    if (shape.callee == nullptr || !shape.rest.empty()) throw TooComplex();
    return algebra_.call(shape.callee_id, read_all(shape.direct));
  }

  Polynomial match(const Match& form) {
    if (!program_.type_of(form.if_zero).is_number()) throw TooComplex();
    const Polynomial number = read(form.scrutinee);
    if (number == 0) return read(form.if_zero);
    values_[form.predecessor] = number - 1;
    Polynomial otherwise = read(form.if_successor);
    if (const auto tested = algebra_.as_shifted(number); tested && tested->by <= 0) {
      // Going to the predecessor and back simplifies what the test has settled.
      const Polynomial least = mpq_class(1 - tested->by);
      otherwise = algebra_.substitute(otherwise, tested->variable, tested->variable + least);
      otherwise = algebra_.substitute(otherwise, tested->variable, tested->variable - least);
    }
    return algebra_.choice(number, read(form.if_zero), otherwise);
  }

  const Program& program_;
  Algebra& algebra_;
  std::unordered_map<VariableId, Polynomial> values_;
};

}  // namespace

Polynomial formula_of(Primitive primitive, const Polynomial& left, const Polynomial& right,
                      Algebra& algebra) {
  const auto test = [&](const Polynomial& number, bool if_zero) {
    return algebra.choice(number, if_zero ? 1 : 0, if_zero ? 0 : 1);
  };
  switch (primitive) {
    case Primitive::Successor:
      return left + 1;
    case Primitive::Predecessor:
      return algebra.cut_off(left - 1);
    case Primitive::Not:
      return test(left, true);
    case Primitive::Add:
      return left + right;
    case Primitive::Subtract:
      return algebra.cut_off(left - right);
    case Primitive::Multiply:
      return left * right;
    case Primitive::Divide:
      return algebra.quotient(left, right);
    case Primitive::Remainder:
      return algebra.remainder(left, right);
    case Primitive::Power:
      return algebra.power(left, right);
    case Primitive::Minimum:
      return algebra.minimum(left, right);
    case Primitive::Maximum:
      return left + algebra.cut_off(right - left);
    case Primitive::Equal:
    case Primitive::NotEqual:
      return test(algebra.cut_off(left - right) + algebra.cut_off(right - left),
                  primitive == Primitive::Equal);
    case Primitive::Less:
    case Primitive::GreaterEqual:
      return test(algebra.cut_off(right - left), primitive == Primitive::GreaterEqual);
    case Primitive::Greater:
    case Primitive::LessEqual:
      return test(algebra.cut_off(left - right), primitive == Primitive::LessEqual);
    case Primitive::And:
    case Primitive::Or:
      break;
  }
  throw std::logic_error("a connective was not expanded");
}

Polynomial formula_of(const Program& program, const Definition& definition, Algebra& algebra) {
  return FormulaReader(program, algebra).read(definition.body);
}

}  // namespace ctc::backend
