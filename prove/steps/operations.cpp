#include "prove/steps/operations.hpp"

namespace ctc::prove {
namespace {

using core::Primitive;

Expr joined_by(std::string_view connective, Exprs operands) {
  const Expr last = operands.back();
  operands.pop_back();
  return chained(operands, connective, last);
}

Expr each(Exprs claims) { return joined_by(infix::both, std::move(claims)); }
Expr one_of(Exprs claims) { return joined_by(infix::either, std::move(claims)); }

Expr plus(Expr left, Expr right) { return left->syntax->primitive(Primitive::Add)(left, right); }
Expr times(Expr left, Expr right) {
  return left->syntax->primitive(Primitive::Multiply)(left, right);
}

/// As the library's `division` has it.
Expr division_claim(Expr x, Expr y) {
  Syntax& syntax = *x->syntax;
  const Expr q = syntax.primitive(Primitive::Divide)(x, y);
  const Expr r = syntax.primitive(Primitive::Remainder)(x, y);
  const auto n = [&](int value) { return syntax.numeral(value); };
  return each({equal(x, plus(times(q, y), r)),
               one_of({each({one_of({equal(y, n(0)), below(x, y)}), equal(q, n(0)), equal(r, x)}),
                       each({equal(y, n(1)), equal(q, x), equal(r, n(0))}),
                       each({at_most(n(2), y), at_most(n(1), q), below(r, y),
                             at_most(plus(r, y), x), at_most(times(n(2), q), x)})})});
}

/// As the library's `power` has it.
Expr power_claim(Expr p, Expr x, Expr y) {
  const auto n = [&](int value) { return x->syntax->numeral(value); };
  return one_of(
      {each({equal(y, n(0)), equal(p, n(1))}),
       each({at_most(n(1), y),
             one_of({each({at_most(x, n(1)), equal(p, x)}),
                     each({at_most(n(2), x), at_most(x, p), at_most(times(n(2), y), p)})})})});
}

/// Nothing for the operations that have a chapter of the library, or are polynomials.
Expr claim_by_cases(Expr result) {
  const Expr x = result.arguments().front();
  const Expr y = result.arguments().back();
  const Expr zero = x->syntax->numeral(0);
  const Expr one = x->syntax->numeral(1);
  const auto test = [&](Expr if_true, Expr if_false) {
    return one_of({each({if_true, equal(result, one)}), each({if_false, equal(result, zero)})});
  };
  const auto difference = [&](Expr less) {
    return one_of({each({at_most(less, x), equal(plus(result, less), x)}),
                   each({below(x, less), equal(result, zero)})});
  };
  const auto choice = [&](Expr if_not_less, Expr if_less) {
    return one_of({each({at_most(y, x), equal(result, if_not_less)}),
                   each({below(x, y), equal(result, if_less)})});
  };
  switch (static_cast<Primitive>(result.head()->index)) {
    case Primitive::Predecessor:
      return difference(one);
    case Primitive::Subtract:
      return difference(y);
    case Primitive::Minimum:
      return choice(y, x);
    case Primitive::Maximum:
      return choice(x, y);
    case Primitive::Not:
      return test(equal(x, zero), holds(x));
    case Primitive::Equal:
      return test(equal(x, y), related(x, infix::unequal, y));
    case Primitive::NotEqual:
      return test(related(x, infix::unequal, y), equal(x, y));
    case Primitive::Less:
      return test(below(x, y), at_most(y, x));
    case Primitive::LessEqual:
      return test(at_most(x, y), below(y, x));
    case Primitive::Greater:
      return test(below(y, x), at_most(x, y));
    case Primitive::GreaterEqual:
      return test(at_most(y, x), below(x, y));
    case Primitive::And:
      return test(each({holds(x), holds(y)}), one_of({equal(x, zero), equal(y, zero)}));
    case Primitive::Or:
      return test(one_of({holds(x), holds(y)}), each({equal(x, zero), equal(y, zero)}));
    default:
      return {};
  }
}

}  // namespace

std::optional<Fact> OperationFacts::in_table(Expr operation) {
  Document& document = theory_.document;
  const Exprs operands = operation.arguments();
  if (is_primitive(operation, Primitive::Divide) || is_primitive(operation, Primitive::Remainder))
    return Fact{division_claim(operands[0], operands[1]),
                document.library("division", Chapter::Division)(operands)};
  if (is_primitive(operation, Primitive::Power))
    return Fact{power_claim(operation, operands[0], operands[1]),
                document.library("power", Chapter::Powers)(operands)};
  const Expr claim = claim_by_cases(operation);
  if (!claim) return std::nullopt;
  Expr& lemma = lemmas_[operation.head()];
  if (!lemma) {
    const Exprs any = theory_.syntax.variables(operation.head().type().parameters());
    lemma = document.by_tactics(
        for_all(any, claim_by_cases(operation.head()(any))),
        {theory_.syntax.name("unfold")(operation.head()), document.library("by_definition")});
  }
  return Fact{claim, lemma(operands)};
}

std::vector<Fact> OperationFacts::about_power(Expr power, const Fact& table) {
  const Expr base = power.arguments().front();
  const Expr exponent = power.arguments().back();
  const Expr less = linear_.one_less_than(exponent);
  if (!less) return {table};
  const Expr is_less = linear_.prove({}, equal(exponent, theory_.syntax.constructor({}, 1)(less)));
  return {table,
          {equal(power, times(base, power.head()(base, less))),
           theory_.document.library("power_step", Chapter::Powers)(base, exponent, less, is_less)}};
}

const std::vector<Fact>& OperationFacts::about(Expr operation) {
  const auto [known, is_new] = facts_.try_emplace(operation);
  std::optional<Fact> table = is_new ? in_table(operation) : std::nullopt;
  if (!table) return known->second;
  if (is_primitive(operation, Primitive::Power))
    return known->second = about_power(operation, *table);
  const Expr divisor = operation.arguments().back();
  const bool divides =
      is_primitive(operation, Primitive::Divide) || is_primitive(operation, Primitive::Remainder);
  if (divides && linear_.prove({}, holds(divisor)) && divisor->free.empty()) {
    // A constant leaves no cases.
    const Expr remainder = theory_.syntax.primitive(Primitive::Remainder)(operation.arguments());
    const Expr claim = each({table->left(), below(remainder, divisor)});
    if (const Expr proof = linear_.prove({&*table, 1}, claim)) table = {claim, proof};
  }
  return known->second = {*table};
}

Expr OperationFacts::meaning_of(Expr test, bool is_true, std::vector<Fact>& reasons) {
  test = theory_.reducer.tidy(test);
  const auto primitive = test.head()->kind == Kind::Primitive
                             ? static_cast<Primitive>(test.head()->index)
                             : Primitive::Add;
  if (primitive != Primitive::Not && !is_comparison(primitive) && !is_connective(primitive))
    return is_true ? holds(test) : equal(test, theory_.syntax.numeral(0));
  const Fact& table = reasons.emplace_back(about(test).front());
  if (is_comparison(primitive)) return table.claim->parts[is_true ? 0 : 1]->parts.front();
  const Expr first =
      meaning_of(test.arguments().front(), is_true != (primitive == Primitive::Not), reasons);
  if (primitive == Primitive::Not) return first;
  return related(first, is_true == (primitive == Primitive::And) ? infix::both : infix::either,
                 meaning_of(test.arguments().back(), is_true, reasons));
}

Fact OperationFacts::without_tests(const Fact& fact) {
  const bool is_equation = is(fact.claim, infix::equal);
  if (!is_equation && !is(fact.claim, infix::unequal)) return fact;
  const auto built = construction_of(fact.right());
  if (!built || (!is_equation && built->constructor != 0)) return fact;
  if (const auto known = plain_.find(fact.proof); known != plain_.end()) return known->second;
  std::vector<Fact> reasons{fact};
  Expr claim = meaning_of(fact.left(), !is_equation || built->constructor != 0, reasons);
  if (reasons.size() == 1) return fact;
  if (!built->fields.empty())
    claim = each({claim, equal(built->fields.front(), theory_.syntax.numeral(0))});
  const Expr proof = linear_.prove(reasons, claim);
  return plain_[fact.proof] = proof ? Fact{claim, proof} : fact;
}

}  // namespace ctc::prove
