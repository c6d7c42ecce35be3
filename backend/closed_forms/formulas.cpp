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
          return operate(operation.primitive, first,
                         operation.operands.size() > 1 ? read(operation.operands[1]) : 0);
        },
        [&](const Let& let) {
          values_[let.variable] = read(let.value);
          return read(let.body);
        },
        [&](const Match& form) { return match(form); },
        [&](const auto&) { return call(call_shape_of(program_, term)); });
  }

 private:
  Polynomial call(const CallShape& shape) {
    if (shape.callee == nullptr || !shape.rest.empty()) throw TooComplex();
    Polynomials arguments;
    for (const TermId argument : shape.direct) arguments.push_back(read(argument));
    return algebra_.call(shape.callee_id, arguments);
  }

  Polynomial match(const Match& form) {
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

  Polynomial operate(Primitive primitive, const Polynomial& left, const Polynomial& right) {
    const auto test = [&](const Polynomial& number, bool if_zero) {
      return algebra_.choice(number, if_zero ? 1 : 0, if_zero ? 0 : 1);
    };
    switch (primitive) {
      case Primitive::Successor:
        return left + 1;
      case Primitive::Predecessor:
        return algebra_.cut_off(left - 1);
      case Primitive::Not:
        return test(left, true);
      case Primitive::Add:
        return left + right;
      case Primitive::Subtract:
        return algebra_.cut_off(left - right);
      case Primitive::Multiply:
        return left * right;
      case Primitive::Divide:
        return algebra_.quotient(left, right);
      case Primitive::Remainder:
        return algebra_.remainder(left, right);
      case Primitive::Power:
        return algebra_.power(left, right);
      case Primitive::Minimum:
        return algebra_.minimum(left, right);
      case Primitive::Maximum:
        return left + algebra_.cut_off(right - left);
      case Primitive::Equal:
      case Primitive::NotEqual:
        return test(algebra_.cut_off(left - right) + algebra_.cut_off(right - left),
                    primitive == Primitive::Equal);
      case Primitive::Less:
      case Primitive::GreaterEqual:
        return test(algebra_.cut_off(right - left), primitive == Primitive::GreaterEqual);
      case Primitive::Greater:
      case Primitive::LessEqual:
        return test(algebra_.cut_off(left - right), primitive == Primitive::LessEqual);
      case Primitive::And:
      case Primitive::Or:
        break;
    }
    throw std::logic_error("a connective was not expanded");
  }

  const Program& program_;
  Algebra& algebra_;
  std::unordered_map<VariableId, Polynomial> values_;
};

class FormulaWriter {
 public:
  FormulaWriter(Program& program, const Algebra& algebra) : program_(program), algebra_(algebra) {}

  TermId run(const Polynomial& formula) {
    const TermId body = write(formula);
    return program_.let(bindings_, body);
  }

 private:
  TermId binary(Primitive primitive, TermId left, TermId right) {
    return program_.operation(primitive, {left, right});
  }

  TermId choice(TermId number, TermId if_zero, TermId otherwise) {
    return program_.add(Match{number, if_zero, program_.fresh(Type()), otherwise});
  }

  /// Over a common denominator, as what is added less what is taken away.
  TermId write(const Polynomial& formula) {
    mpz_class denominator = 1;
    for (const auto& [monomial, coefficient] : formula.terms())
      denominator = lcm(denominator, coefficient.get_den());
    std::optional<TermId> added;
    std::optional<TermId> taken;
    for (const auto& [monomial, coefficient] : formula.terms()) {
      const TermId term = write(monomial, mpq_class(abs(coefficient) * denominator).get_num());
      auto& side = coefficient > 0 ? added : taken;
      side = side ? binary(Primitive::Add, term, *side) : term;
    }
    TermId result = added.value_or(program_.numeral(0));
    if (taken) result = binary(Primitive::Subtract, result, *taken);
    return denominator == 1 ? result
                            : binary(Primitive::Divide, result, program_.numeral(denominator));
  }

  /// A factor that is 0 spares those after it, so what the program tested goes first, and powers
  /// last.
  TermId write(Monomial factors, const mpz_class& coefficient) {
    if (factors.empty()) return program_.numeral(coefficient);
    std::ranges::sort(factors, {}, [&](AtomId id) {
      return std::tuple(algebra_[id].kind == Atom::Kind::Power,
                        -std::int64_t{algebra_.test_number(id)}, id);
    });
    TermId product = write(factors.back());
    for (const AtomId id : factors | std::views::reverse | std::views::drop(1)) {
      const TermId longer = binary(Primitive::Multiply, write(id), product);
      product = id == factors.back() ? longer : choice(write(id), program_.numeral(0), longer);
    }
    return coefficient == 1 ? product
                            : binary(Primitive::Multiply, program_.numeral(coefficient), product);
  }

  TermId write(AtomId id) {
    if (const auto known = names_.find(id); known != names_.end()) return known->second;
    const TermId value = value_of(algebra_[id]);
    return names_[id] = program_.named(value, bindings_);
  }

  TermId value_of(const Atom& atom) {
    std::vector<TermId> operands;
    for (const Polynomial& operand : atom.operands) operands.push_back(write(operand));
    switch (atom.kind) {
      case Atom::Kind::Variable:
        return program_.local(VariableId{atom.subject});
      case Atom::Kind::Choice:
        return choice(operands[0], operands[1], operands[2]);
      case Atom::Kind::CutOff:
        return operands[0];
      case Atom::Kind::Quotient:
        return binary(Primitive::Divide, operands[0], operands[1]);
      case Atom::Kind::Remainder:
        return binary(Primitive::Remainder, operands[0], operands[1]);
      case Atom::Kind::Power: {
        const TermId exponent = program_.named(operands[1], bindings_);
        return choice(exponent, program_.numeral(1),
                      binary(Primitive::Power, operands[0], exponent));
      }
      case Atom::Kind::Call:
        break;
    }
    return program_.call(DefinitionId{atom.subject}, std::move(operands));
  }

  Program& program_;
  const Algebra& algebra_;
  std::vector<Binding> bindings_;
  std::unordered_map<AtomId, TermId> names_;
};

}  // namespace

Polynomial formula_of(const Program& program, const Definition& definition, Algebra& algebra) {
  return FormulaReader(program, algebra).read(definition.body);
}

TermId term_of(Program& program, const Polynomial& formula, const Algebra& algebra) {
  return FormulaWriter(program, algebra).run(formula);
}

}  // namespace ctc::backend
