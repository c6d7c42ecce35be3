#include "backend/loops/accumulators.hpp"

#include <algorithm>

#include "backend/analysis/branches.hpp"
#include "backend/loops/counted_recursion.hpp"

namespace ctc::backend {
namespace {

using namespace core;

class Accumulator {
 public:
  Accumulator(Program& program, DefinitionId id) : program_(program), id_(id) {}

  void introduce() {
    const Definition original = program_.definitions[id_];
    if (original.parameters.empty() || !program_.type_of(original.body).is_number() ||
        !adds_to_own_call(original.body))
      return;
    std::vector<VariableId> parameters = original.parameters;
    total_ = parameters.emplace_back(program_.fresh(Type(), "total"));
    loop_ = define_after(program_, original, "_sum", std::move(parameters), Type());

    const auto from_zero = [&](std::vector<TermId> arguments) {
      return adding_to(program_.numeral(0), std::move(arguments));
    };
    program_.definitions[loop_].body =
        replace_calls(program_, plus_total(original.body), id_, from_zero);
    program_.definitions[id_].body = from_zero(program_.locals(original.parameters));
  }

 private:
  void add_summands(TermId term, std::vector<TermId>& summands) {
    const auto* operation = program_.as<Operation>(term);
    if (operation == nullptr ||
        (operation->primitive != Primitive::Add && operation->primitive != Primitive::Successor)) {
      return summands.push_back(term);
    }
    for (const TermId operand : operation->operands) add_summands(operand, summands);
    if (operation->primitive == Primitive::Successor) summands.push_back(program_.numeral(1));
  }

  [[nodiscard]] bool is_own_call(TermId term) const {
    return call_shape_of(program_, term).callee == &program_.definitions[id_];
  }

  /// Whether a call of the definition can be the last thing added to the value of `term`.
  bool ends_in_own_call(TermId term, bool is_added) {
    if (const std::vector<TermId> tails = tails_of(program_, term); !tails.empty()) {
      return std::ranges::any_of(tails,
                                 [&](TermId tail) { return ends_in_own_call(tail, is_added); });
    }
    std::vector<TermId> summands;
    add_summands(term, summands);
    if (summands.size() == 1) return is_added && is_own_call(term);
    return std::ranges::any_of(summands,
                               [&](TermId summand) { return ends_in_own_call(summand, true); });
  }

  bool adds_to_own_call(TermId term) { return ends_in_own_call(term, false); }

  TermId adding_to(TermId total, std::vector<TermId> arguments) {
    arguments.push_back(total);
    return program_.call(loop_, std::move(arguments));
  }

  TermId plus_total(TermId term) { return plus(program_.local(total_), term); }

  TermId plus(TermId total, TermId term) {
    if (!ends_in_own_call(term, true)) return program_.operation(Primitive::Add, {total, term});
    if (is_own_call(term)) {
      const auto arguments = spine_of(program_, term).arguments;
      return adding_to(total, {arguments.begin(), arguments.end()});
    }
    if (const auto* let = program_.as<Let>(term))
      return program_.add(Let{let->variable, let->value, plus(total, let->body)});
    if (choice_of(program_, term)) {
      std::vector<Binding> shared;
      total = program_.named(total, shared);
      return program_.let(
          shared, map_tails(program_, term, [&](TermId tail) { return plus(total, tail); }));
    }
    std::vector<TermId> summands;
    add_summands(term, summands);
    for (const bool recursive : {false, true}) {
      for (const TermId summand : summands) {
        if (ends_in_own_call(summand, true) == recursive) total = plus(total, summand);
      }
    }
    return total;
  }

  Program& program_;
  DefinitionId id_;
  DefinitionId loop_{};
  VariableId total_{};
};

}  // namespace

Program accumulate_sums(Program program) {
  for (const DefinitionId id : program.definitions.ids()) Accumulator(program, id).introduce();
  return program;
}

}  // namespace ctc::backend
