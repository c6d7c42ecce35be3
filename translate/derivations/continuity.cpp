#include "translate/derivations/continuity.hpp"

#include <map>
#include <ranges>
#include <set>

#include "translate/derivations/read_back.hpp"

namespace ctc::translate {
namespace {

using namespace core;

class Recorder {
 public:
  explicit Recorder(Program& program) : program_(program) {}

  /// `function`, made to need its arguments and then to report them with its answer. By then all
  /// have their values, so no other query comes in between.
  TermId watched(TermId function, std::size_t argument) {
    const std::vector<VariableId> point = program_.fresh(program_.type_of(function).parameters());
    const VariableId answer = program_.fresh(Type());
    TermId body = after(answer, program_.local(answer));
    reports_[body] = {argument, true};
    for (const VariableId number : std::views::reverse(point))
      reports_[body = after(number, body)] = {argument, false};
    body = after(answer, body);
    for (const VariableId number : std::views::reverse(point)) body = after(number, body);
    return program_.lambda(
        point, program_.add(Let{answer, program_.apply(function, program_.locals(point)), body}));
  }

  void observe(TermId term, const mpz_class& number, Continuity& result) {
    const auto report = reports_.find(term);
    if (report == reports_.end()) return;
    const auto [argument, is_answer] = report->second;
    if (!is_answer) {
      if (number >= result.modulus) result.modulus = number + 1;
      return point_.push_back(number);
    }
    if (asked_.emplace(argument, point_).second)
      result.queries.push_back({argument, point_, number});
    point_.clear();
  }

 private:
  struct Report {
    std::size_t argument;
    bool is_answer;
  };

  TermId after(VariableId needed, TermId rest) {
    return program_.add(Match{program_.local(needed), rest, program_.fresh(Type()), rest});
  }

  Program& program_;
  std::map<TermId, Report> reports_;
  std::vector<mpz_class> point_;
  std::set<std::pair<std::size_t, std::vector<mpz_class>>> asked_;
};

}  // namespace

Continuity continuity_of(const Program& program, std::span<const TermId> arguments,
                         const EvaluationLimits& limits) {
  Program applied = read_back(program);
  Recorder recorder(applied);
  std::vector<TermId> given;
  for (const TermId argument : arguments)
    given.push_back(applied.type_of(argument).is_function()
                        ? recorder.watched(argument, given.size())
                        : argument);
  applied.entry = applied.definitions.add({.body = applied.call(applied.entry, given)});
  Continuity result;
  result.value = evaluate(applied, {}, limits, [&](TermId term, const mpz_class& number) {
                   recorder.observe(term, number, result);
                 }).number();
  return result;
}

}  // namespace ctc::translate
