#include "backend/recurrences/accumulating_loops.hpp"

#include <algorithm>
#include <utility>

#include "backend/analysis/branches.hpp"
#include "backend/recurrences/final_values.hpp"
#include "core/substitution.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr int most_calls_in_round = 8;

/// Copies a far path as far as its last exit, for arguments at which some exit is taken.
class ExitWriter {
 public:
  /// `may_exit` tells, for each of `turns`, whether its exit is among those.
  ExitWriter(Program& program, const std::vector<Turn>& turns, std::vector<bool> may_exit)
      : program_(program), turns_(turns), may_exit_(std::move(may_exit)) {
    while (!may_exit_.back()) may_exit_.pop_back();
  }

  TermId call(DefinitionId id, std::span<const TermId> given) {
    std::vector<Binding> bindings;
    std::vector<TermId> arguments;
    for (const TermId argument : given) arguments.push_back(program_.named(argument, bindings));
    const Definition& definition = program_.definitions[id];
    return program_.let(
        bindings, substituted(program_, copy(definition.body), definition.parameters, arguments));
  }

 private:
  TermId copy(TermId term) {
    if (const auto* match = program_.as<Match>(term)) return turn(*match);
    if (const auto* remainder = program_.as<Operation>(term)) {
      return program_.operation(remainder->primitive,
                                {copy(remainder->operands[0]), remainder->operands[1]});
    }
    const CallShape shape = call_shape_of(program_, term);
    if (shape.callee != nullptr) return call(shape.callee_id, shape.direct);
    return map_tails(program_, term, [&](TermId tail) { return copy(tail); });
  }

  TermId turn(Match match) {
    const std::size_t index = next_++;
    const bool takes_zero = turns_[index].takes_zero;
    if (next_ == may_exit_.size()) return branch(match, !takes_zero);
    TermId& onward = takes_zero ? match.if_zero : match.if_successor;
    onward = copy(onward);
    return may_exit_[index] ? program_.add(match) : branch(match, takes_zero);
  }

  TermId branch(const Match& match, bool is_zero) {
    if (is_zero) return match.if_zero;
    return program_.add(Let{match.predecessor,
                            program_.operation(Primitive::Predecessor, {match.scrutinee}),
                            match.if_successor});
  }

  Program& program_;
  const std::vector<Turn>& turns_;
  std::vector<bool> may_exit_;
  std::size_t next_ = 0;
};

class AccumulatingLoop {
 public:
  AccumulatingLoop(Shortcut& shortcut, FarPath path)
      : shortcut_(shortcut),
        program_(shortcut.source.program),
        algebra_(shortcut.source.algebra),
        path_(std::move(path)),
        final_(shortcut, system_) {}

  TermId skip() {
    const GroupCall again = complete_round();
    for (std::size_t position = 0; position < again.arguments.size(); ++position)
      add_parameter(position, again.arguments[position]);
    const std::optional<AtomId> total = add_total(again.result);
    std::vector<bool> may_exit = count_rounds();
    if (const auto sum = total ? std::nullopt : only_exit_as_sum(may_exit)) return *sum;

    std::vector<TermId> arguments;
    while (arguments.size() < again.arguments.size())
      arguments.push_back(final_argument(arguments.size()));
    const TermId exit =
        ExitWriter(program_, path_.turns, std::move(may_exit)).call(shortcut_.loop, arguments);
    if (!total) return exit;
    const TermId sum = program_.operation(Primitive::Add, {final_.of(*total), exit});
    if (!total_modulus_) return sum;
    return program_.operation(Primitive::Remainder, {sum, shortcut_.written(*total_modulus_)});
  }

 private:
  [[nodiscard]] bool comes_back(const GroupCall& call) const {
    return call.callee == shortcut_.loop &&
           std::ranges::equal(shortcut_.arguments, call.arguments,
                              [](const Traced& parameter, const Traced& argument) {
                                return !parameter.value.as_integer() ||
                                       parameter.value == argument.value;
                              });
  }

  GroupCall complete_round() {
    for (int count = 0; count < most_calls_in_round && path_.calls.size() == 1; ++count) {
      GroupCall call = path_.calls.front();
      if (comes_back(call)) return call;
      if (!call.is_tail || path_.result.value != call.result) break;
      follow(shortcut_.source, call.callee, call.arguments, path_);
    }
    throw TooComplex();
  }

  /// The numbers in an argument or, if it is other data, itself.
  Polynomials parts_of(std::size_t position, const Polynomial& value) {
    const Type type = program_.type_of(shortcut_.parameters[position]);
    return is_flat(type) ? numbers_in(value, type, algebra_) : Polynomials{value};
  }

  void add_parameter(std::size_t position, const Traced& argument) {
    const Polynomials before = parts_of(position, shortcut_.arguments[position].value);
    const Polynomials after = parts_of(position, argument.value);
    for (std::size_t index = 0; index < before.size(); ++index) {
      const auto variable = before[index].as_atom();
      if (!variable || after[index] == before[index]) continue;
      if (const auto stride = (after[index] - before[index]).as_integer()) {
        system_.counters[*variable] = *stride;
      } else {
        system_.values[*variable] = {{after[index], argument.needs},
                                     program_.local(VariableId{algebra_[*variable].subject})};
      }
    }
  }

  /// The value that adds up what stands beside the call, if anything does.
  std::optional<AtomId> add_total(const Polynomial& result) {
    if (path_.result.value == result) return std::nullopt;
    const Atom* remainder = algebra_.as(Atom::Kind::Remainder, path_.result.value);
    if (remainder != nullptr) total_modulus_ = remainder->operands[1];
    const Polynomial& sum = remainder != nullptr ? remainder->operands[0] : path_.result.value;
    const Atom* unknown = algebra_.as(Atom::Kind::Variable, result);
    const auto total = result.as_atom();
    if (unknown == nullptr || !total || algebra_.mentions(sum - result, *total)) throw TooComplex();
    // The unknown of the call serves as that of the total.
    system_.values[*total] = {path_.result, program_.numeral(0)};
    return total;
  }

  /// Returns, for each turn, whether the loop may end there.
  std::vector<bool> count_rounds() {
    const std::vector<Guard> guards = path_.conditions.guards(system_.counters);
    std::vector<bool> may_exit;
    std::size_t next = 0;
    for (const Turn& turn : path_.turns) {
      bool falls = false;
      for (; next < turn.conditions; ++next) {
        if (std::ranges::any_of(algebra_.leaves_of(guards[next].margin),
                                [&](AtomId leaf) { return system_.values.contains(leaf); }))
          throw TooComplex();
        shortcut_.require(guards[next]);
        falls = falls || guards[next].fall > 0;
      }
      may_exit.push_back(falls);
      if (falls) exits_read_.insert(turn.exit_reads.begin(), turn.exit_reads.end());
    }
    shortcut_.count_rounds(path_.tests_need);
    return may_exit;
  }

  /// Each value that an exit reads is a powering of its own, unless it only adds them.
  std::optional<TermId> only_exit_as_sum(const std::vector<bool>& may_exit) {
    if (std::ranges::count(may_exit, true) != 1) return std::nullopt;
    const auto index = std::find(may_exit.begin(), may_exit.end(), true) - may_exit.begin();
    const std::optional<Polynomial>& sum = path_.turns[static_cast<std::size_t>(index)].exit_sum;
    return sum ? final_.of_sum(*sum) : std::nullopt;
  }

  TermId final_number(const Polynomial& part) {
    const auto value = part.as_atom();
    if (value && system_.values.contains(*value))
      return exits_read_.contains(*value) ? final_.of(*value) : program_.numeral(0);
    return shortcut_.written(
        algebra_.substitute(part, counters_after(system_.counters, shortcut_.rounds)));
  }

  TermId final_argument(std::size_t position) {
    const TermId parameter = program_.local(shortcut_.parameters[position]);
    const Polynomial& value = shortcut_.arguments[position].value;
    if (!varies_in(system_, value, algebra_)) return parameter;
    if (!is_flat(program_.type_of(parameter))) {
      if (exits_read_.contains(algebra_.variable(shortcut_.parameters[position])))
        throw TooComplex();
      return parameter;
    }
    const Polynomials parts = parts_of(position, value);
    auto next = parts.begin();
    return put_together(program_, program_.type_of(parameter),
                        [&] { return final_number(*next++); });
  }

  Shortcut& shortcut_;
  Program& program_;
  Algebra& algebra_;
  FarPath path_;
  LinearSystem system_;
  FinalValues final_;
  std::optional<Polynomial> total_modulus_;
  std::set<AtomId> exits_read_;
};

}  // namespace

TermId skip_accumulating_loop(Shortcut& shortcut, FarPath path) {
  return AccumulatingLoop(shortcut, std::move(path)).skip();
}

}  // namespace ctc::backend
