#include "backend/passes/constants.hpp"

#include <optional>

#include "core/evaluator/arithmetic.hpp"
#include "core/traversal.hpp"
#include "runtime/abi.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// Nothing if the numbers are long: that work may not be needed.
std::optional<mpz_class> folded(Primitive primitive, const mpz_class& left,
                                const mpz_class& right) {
  const auto bits = [](const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); };
  const mpz_class most =
      primitive == Primitive::Power ? mpz_class(right * bits(left)) : bits(left) + bits(right);
  if (most > runtime::most_bits_speculated) return std::nullopt;
  mpz_class result;
  compute(primitive, left, right, result, runtime::most_bits_speculated);
  return result;
}

class Folder {
 public:
  explicit Folder(Program& program) : program_(program), numerals_(program.variables.size()) {}

  TermId fold(TermId term) {
    if (const auto* local = program_.as<Local>(term))
      return numerals_[local->variable].value_or(term);
    if (const auto* global = program_.as<Global>(term)) {
      const Definition& definition = program_.definitions[global->definition];
      return definition.parameters.empty() && is_numeral(definition.body) ? definition.body : term;
    }
    if (const auto* let = program_.as<Let>(term)) {
      const TermId value = fold(let->value);
      if (!is_numeral(value)) return program_.add(Let{let->variable, value, fold(let->body)});
      numerals_[let->variable] = value;
      return fold(let->body);
    }
    term = map_children(program_, term, [&](TermId child) { return fold(child); });
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr) return term;
    const auto* left = program_.as<Numeral>(operation->operands.front());
    const auto* right = program_.as<Numeral>(operation->operands.back());
    if (left == nullptr || right == nullptr) return with_like_terms_collected(term, *operation);
    const auto value = folded(operation->primitive, left->value, right->value);
    return value ? program_.numeral(*value) : term;
  }

 private:
  /// How many times the term has `variable`, if it is that, twice that, or a numeral times that.
  [[nodiscard]] std::optional<mpz_class> multiple_of(VariableId variable, TermId term) const {
    if (is_variable(program_, term, variable)) return 1;
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr || !is_variable(program_, operation->operands.back(), variable))
      return std::nullopt;
    const TermId first = operation->operands.front();
    if (operation->primitive == Primitive::Add && is_variable(program_, first, variable)) return 2;
    if (operation->primitive != Primitive::Multiply || !is_numeral(first)) return std::nullopt;
    return program_.as<Numeral>(first)->value;
  }

  /// `x + x + x` has one check for overflow as `3 * x`.
  TermId with_like_terms_collected(TermId term, const Operation& sum) {
    const auto* last = program_.as<Local>(sum.operands.back());
    if (sum.primitive != Primitive::Add || last == nullptr) return term;
    const auto before = multiple_of(last->variable, sum.operands.front());
    if (!before || *before < 2) return term;
    return program_.operation(Primitive::Multiply,
                              {program_.numeral(*before + 1), sum.operands.back()});
  }

  [[nodiscard]] bool is_numeral(TermId term) const { return program_.as<Numeral>(term) != nullptr; }

  Program& program_;
  Store<VariableId, std::optional<TermId>> numerals_;
};

}  // namespace

Program fold_constants(Program program) {
  Folder folder(program);
  for (const DefinitionId id : reachable_definitions(program)) {
    program.definitions[id].body = folder.fold(program.definitions[id].body);
  }
  return program;
}

}  // namespace ctc::backend
