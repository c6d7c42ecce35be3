#include "translate/norms/repetition.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/defaults.hpp"
#include "core/evaluator/evaluator.hpp"
#include "core/traversal.hpp"
#include "translate/norms/phrases.hpp"
#include "translate/simplify/as_terms.hpp"

namespace ctc::translate {
namespace {

using namespace core;

constexpr std::size_t most_tries = 400;
constexpr std::size_t most_values = 12;
constexpr EvaluationLimits short_run{.steps = 4'000, .number_bits = 4'000};

/// Runs the entry with a test at each inner call, of whether it has the outer call's arguments.
class RepetitionSearch {
 public:
  explicit RepetitionSearch(Program program)
      : program_(std::move(program)), original_(program_.definitions[program_.entry]) {
    for (const TermId term : subterms_of(program_, original_.body)) {
      if (const auto* numeral = program_.as<Numeral>(term))
        numbers_.insert({numeral->value, numeral->value + 1});
    }
  }

  std::optional<Repetition> run() {
    std::vector<Terms> choices;
    for (const VariableId parameter : original_.parameters)
      choices.push_back(small_values(program_.type_of(parameter), 3));
    for (const Terms& arguments : combinations(choices, most_tries)) {
      const std::optional<std::size_t> calls = calls_until_repeated(arguments);
      if (calls)
        return Repetition{Phrases(program_).of(program_.call(program_.entry, arguments)),
                          *calls == 1};
    }
    return std::nullopt;
  }

 private:
  using Terms = std::vector<TermId>;

  struct Stop {};

  /// One of each list, with the earliest ones first.
  static std::vector<Terms> combinations(const std::vector<Terms>& choices, std::size_t most) {
    std::multimap<std::size_t, Terms> by_weight{{0, {}}};
    for (const Terms& values : choices) {
      std::multimap<std::size_t, Terms> longer;
      for (const auto& [weight, start] : by_weight) {
        for (std::size_t index = 0; index < values.size(); ++index)
          longer.emplace(weight + index, start)->second.push_back(values[index]);
      }
      while (longer.size() > most) longer.erase(std::prev(longer.end()));
      by_weight = std::move(longer);
    }
    std::vector<Terms> all;
    for (const auto& [weight, tuple] : by_weight) all.push_back(tuple);
    return all;
  }

  Terms small_values(Type type, unsigned depth) {
    if (const auto known = values_.find({type, depth}); known != values_.end())
      return known->second;
    Terms values;
    for (const mpz_class& number : numbers_) {
      if (type.is_number() && values.size() < most_values)
        values.push_back(program_.numeral(number));
    }
    for (std::uint32_t index = 0; type.is_data() && depth > 0 && index < type.constructors().size();
         ++index) {
      std::vector<Terms> choices;
      for (const Type field : type.constructors()[index].fields)
        choices.push_back(small_values(field, depth - 1));
      for (const Terms& fields : combinations(choices, most_values))
        values.push_back(program_.construct(type, index, fields));
    }
    return values_[{type, depth}] = values;
  }

  /// A term that is `otherwise` if `variable` is `value`, and 0 if not.
  TermId if_same(VariableId variable, TermId value, TermId otherwise) {
    const auto* data = program_.as<Construct>(value);
    if (data == nullptr) {
      return program_.operation(
          Primitive::And,
          {program_.operation(Primitive::Equal, {program_.local(variable), value}), otherwise});
    }
    Case test{program_.local(variable), {}};
    for (const Constructor& constructor : data->type.constructors())
      test.arms.push_back({program_.fresh(constructor.fields), {}, program_.numeral(0)});
    Arm& arm = test.arms[data->constructor];
    arm.body = otherwise;
    for (std::size_t index = 0; index < arm.fields.size(); ++index)
      arm.body = if_same(arm.fields[index], data->fields[index], arm.body);
    return program_.add(std::move(test));
  }

  /// The test needs the arguments, which the call may not. So a repetition that is met only in
  /// computing those is no proof.
  std::optional<std::size_t> calls_until_repeated(const Terms& arguments) {
    const Program kept = program_;
    TermId same = program_.numeral(1);
    for (std::size_t index = 0; index < arguments.size(); ++index)
      same = if_same(original_.parameters[index], arguments[index], same);
    const TermId unused = default_at(program_, program_.type_of(original_.body));
    const TermId tested = program_.add(Match{same, original_.body, program_.fresh(Type()), unused});
    const TermId entered =
        program_.add(Match{program_.numeral(0), tested, program_.fresh(Type()), unused});
    program_.definitions[program_.entry].body = entered;
    program_.entry = program_.definitions.add(
        {.type = program_.type_of(original_.body),
         .body = program_.apply(program_.lambda(original_.parameters, original_.body), arguments)});
    std::size_t tests_under_way = 0;
    std::size_t calls = 0;
    bool repeats = false;
    const auto observe = [&](TermId term, const mpz_class& number) {
      if (term == entered) ++tests_under_way;
      if (term != tested) return;
      ++calls;
      repeats = --tests_under_way == 0 && number != 0;
      if (number != 0) throw Stop();
    };
    try {
      static_cast<void>(evaluate(std::exchange(program_, kept), {}, short_run, observe));
    } catch (const Stop&) {
      if (repeats) return calls;
    } catch (const Error&) {
      return std::nullopt;
    }
    return std::nullopt;
  }

  Program program_;
  Definition original_;
  std::set<mpz_class> numbers_{0, 1, 2, 3};
  std::map<std::pair<Type, unsigned>, Terms> values_;
};

}  // namespace

std::optional<Repetition> find_repetition(const Program& program, DefinitionId id) {
  constexpr std::size_t largest_program = 20'000;
  const Definition& definition = program.definitions[id];
  if (definition.is_local || definition.type.level() > 1 || definition.type.result().level() > 0)
    return std::nullopt;
  Program whole = program;
  whole.entry = id;
  whole.exports.clear();
  Program reached = as_terms(whole, Audience::Reader);
  if (reached.terms.size() > largest_program ||
      reached.type_of(reached.definitions[reached.entry].body).is_function())
    return std::nullopt;
  return RepetitionSearch(std::move(reached)).run();
}

}  // namespace ctc::translate
