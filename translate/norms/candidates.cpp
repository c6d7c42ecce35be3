#include "translate/norms/candidates.hpp"

#include <algorithm>

#include "core/likeness.hpp"
#include "core/substitution.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

constexpr std::size_t most_combined = 14;
constexpr std::size_t most_simple = 64;

class Proposer {
 public:
  Proposer(Reasoner& reasoner, const std::vector<DefinitionId>& members)
      : reasoner_(reasoner), program_(reasoner.program), members_(members), free_(program_) {}

  std::map<DefinitionId, Candidates> run(Detail detail) && {
    for (const DefinitionId id : members_) add_own(id, detail);
    // A guard in one member may bound the loop of another, two calls away.
    for (std::size_t round = 0; round < std::min<std::size_t>(members_.size(), 2); ++round) {
      for (const DefinitionId id : members_) carry_along_calls(id);
    }
    for (const DefinitionId id : members_) {
      add_combinations(id);
      if (detail == Detail::Fine) add_phases(id);
    }
    return std::move(candidates_);
  }

 private:
  using Terms = std::vector<TermId>;

  TermId with(Primitive primitive, TermId left, TermId right) {
    return program_.operation(primitive, {left, right});
  }

  TermId plus(TermId term, int amount) {
    if (const auto* numeral = program_.as<Numeral>(term))
      return program_.numeral(numeral->value + amount);
    return with(Primitive::Add, term, program_.numeral(amount));
  }

  [[nodiscard]] TermId without_offset(TermId term) const {
    const auto* sum = program_.as<Operation>(term);
    const bool has_offset = sum != nullptr && sum->primitive == Primitive::Add &&
                            program_.as<Numeral>(sum->operands[1]) != nullptr;
    return has_offset ? sum->operands[0] : term;
  }

  bool offer(DefinitionId id, TermId norm) {
    Terms& norms = candidates_[id].norms;
    if (free_.of(norm).empty() ||
        std::ranges::any_of(norms, [&](TermId other) { return are_alike(program_, other, norm); }))
      return false;
    norms.push_back(norm);
    return true;
  }

  void offer_gap(DefinitionId id, TermId gap) {
    if (candidates_[id].norms.size() < most_simple && offer(id, gap)) gaps_[id].push_back(gap);
  }

  /// For a remainder, how far it is up to the next multiple.
  void offer_way_round(DefinitionId id, TermId term) {
    const auto* remainder = program_.as<Operation>(term);
    if (remainder == nullptr || remainder->primitive != Primitive::Remainder) return;
    const TermId modulus = remainder->operands[1];
    offer(id, with(Primitive::Remainder, with(Primitive::Subtract, modulus, term), modulus));
  }

  void add_own(DefinitionId id, Detail detail) {
    if (const auto suggested = program_.suggested_norms.find(id);
        suggested != program_.suggested_norms.end()) {
      for (const TermId norm : suggested->second) offer_gap(id, norm);
    }
    candidates_[id].suggested = candidates_[id].norms.size();
    quantities_[id] = quantities_in(reasoner_, program_.definitions[id].parameters, detail);
    for (const Quantity& quantity : quantities_[id]) offer(id, quantity.term);
    const std::vector<Comparison> comparisons = comparisons_in(reasoner_, id);
    for (const auto& [left, right] : comparisons) add_gaps(id, left, right);
    for (const auto& [left, right] : comparisons) {
      for (const TermId side : {left, right}) {
        offer(id, side);
        offer_way_round(id, side);
      }
    }
  }

  void add_gaps(DefinitionId id, TermId left, TermId right) {
    const auto offer_both_ways = [&](const auto& gap) {
      // A quantity less a numeral falls only if the quantity does.
      if (program_.as<Numeral>(left) == nullptr) offer_gap(id, gap(right, left));
      if (program_.as<Numeral>(right) == nullptr) offer_gap(id, gap(left, right));
    };
    offer_both_ways([&](TermId high, TermId low) {
      return with(Primitive::Subtract, without_offset(high), without_offset(low));
    });
    offer_both_ways([&](TermId high, TermId low) { return with(Primitive::Subtract, high, low); });
    offer_both_ways(
        [&](TermId high, TermId low) { return with(Primitive::Subtract, plus(high, 1), low); });
  }

  /// The variable that `argument` is, give or take a numeral.
  [[nodiscard]] std::optional<VariableId> nearly_variable(TermId argument) const {
    const auto* operation = program_.as<Operation>(argument);
    if (operation != nullptr && (operation->operands.size() == 1 ||
                                 program_.as<Numeral>(operation->operands[1]) != nullptr))
      argument = operation->operands[0];
    const auto* local = program_.as<Local>(argument);
    return local != nullptr ? std::optional(local->variable) : std::nullopt;
  }

  void carry(DefinitionId from, DefinitionId to,
             const std::map<VariableId, VariableId>& counterparts) {
    for (const TermId gap : Terms(gaps_[from])) {
      Terms values;
      for (const VariableId variable : free_.of(gap)) {
        if (counterparts.contains(variable))
          values.push_back(program_.local(counterparts.at(variable)));
      }
      if (values.size() == free_.of(gap).size())
        offer_gap(to, substituted(program_, gap, free_.of(gap), values));
    }
  }

  void carry_along_calls(DefinitionId caller) {
    const std::vector<VariableId>& own = program_.definitions[caller].parameters;
    for (const TermId term : subterms_of(program_, program_.definitions[caller].body)) {
      const auto [head, arguments] = spine_of(program_, term);
      const auto* global = program_.as<Global>(head);
      if (global == nullptr || !candidates_.contains(global->definition)) continue;
      const std::vector<VariableId>& theirs = program_.definitions[global->definition].parameters;
      std::map<VariableId, VariableId> forward;
      std::map<VariableId, VariableId> back;
      for (std::size_t index = 0; index < std::min(arguments.size(), theirs.size()); ++index) {
        const auto variable = nearly_variable(arguments[index]);
        if (!variable || std::ranges::count(own, *variable) == 0) continue;
        forward.emplace(*variable, theirs[index]);
        back.emplace(theirs[index], *variable);
      }
      carry(caller, global->definition, forward);
      carry(global->definition, caller, back);
    }
  }

  void add_pairs(DefinitionId id, const std::vector<Quantity>& parts, Primitive join) {
    for (auto first = parts.begin(); first != parts.end(); ++first) {
      for (auto second = first + 1; second != parts.end(); ++second) {
        if (!first->gauge || !second->gauge || first->gauge == second->gauge)
          offer(id, with(join, first->term, second->term));
      }
    }
  }

  /// Sums, maxima and differences of the parameters.
  void add_combinations(DefinitionId id) {
    candidates_[id].simple = candidates_[id].norms.size();
    std::vector<Quantity> parts = quantities_[id];
    for (const TermId gap : gaps_[id]) parts.push_back({gap});
    parts.resize(std::min(parts.size(), most_combined));
    add_pairs(id, parts, Primitive::Add);
    std::map<std::optional<Gauge>, TermId> totals;
    for (const auto& [term, gauge] : quantities_[id]) {
      const auto [total, is_new] = totals.try_emplace(gauge, term);
      if (!is_new) offer(id, total->second = with(Primitive::Add, total->second, term));
    }
    // The members of a loop of calls may have to stand apart by a few steps.
    for (int offset = 1; offset <= 2 && members_.size() > 1; ++offset) {
      for (const Quantity& part : parts) offer(id, plus(part.term, offset));
    }
    parts.resize(std::min(parts.size(), quantities_[id].size()));
    add_pairs(id, parts, Primitive::Maximum);
    for (const Quantity& first : parts) {
      for (const Quantity& second : parts) {
        if (&first != &second) add_uneven(id, first, second);
      }
    }
  }

  void add_uneven(DefinitionId id, const Quantity& first, const Quantity& second) {
    if (!first.gauge || !second.gauge || first.gauge->kind != Gauge::Kind::Size)
      offer(id, with(Primitive::Add, with(Primitive::Multiply, program_.numeral(2), first.term),
                     second.term));
    if (second.gauge) return;
    offer(id, with(Primitive::Subtract, first.term, second.term));
    offer(id, with(Primitive::Subtract, plus(first.term, 1), second.term));
    if (members_.size() > 1) offer(id, with(Primitive::Maximum, plus(first.term, 1), second.term));
  }

  /// A state machine has a norm for each state, which is 0 in the others.
  void add_phases(DefinitionId id) {
    const Terms& norms = candidates_[id].norms;
    Terms parts(norms.begin(), norms.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                   candidates_[id].simple, most_combined)));
    std::erase_if(parts, [&](TermId part) {
      return std::ranges::any_of(subterms_of(program_, part), [&](TermId inner) {
        return reasoner_.gauge_in(inner).has_value();
      });
    });
    // A step that is 0 may be so only at first.
    for (const Quantity& step : quantities_[id]) {
      if (step.gauge) continue;
      for (const TermId gap : gaps_[id])
        offer(id,
              with(Primitive::Add, gap, with(Primitive::Subtract, program_.numeral(1), step.term)));
    }
    for (const TermId test : tests_of_state(id)) {
      for (const TermId part : parts)
        offer(id, program_.add(
                      Match{test, program_.numeral(0), program_.fresh(Type()), plus(part, 1)}));
    }
  }

  /// Whether a parameter has each constructor, or is each numeral that it is compared with.
  Terms tests_of_state(DefinitionId id) {
    Terms tests;
    for (const VariableId parameter : program_.definitions[id].parameters) {
      const Type type = program_.type_of(parameter);
      const std::size_t count =
          type.is_function() || type.is_list() ? 0 : type.constructors().size();
      for (std::uint32_t index = 0; index < count && count > 1; ++index)
        tests.push_back(has_constructor(parameter, index));
    }
    for (const auto& [left, right] : comparisons_in(reasoner_, id)) {
      if (program_.as<Local>(left) != nullptr && program_.as<Numeral>(right) != nullptr)
        tests.push_back(with(Primitive::Equal, left, right));
    }
    tests.resize(std::min(tests.size(), most_combined));
    return tests;
  }

  TermId has_constructor(VariableId variable, std::uint32_t index) {
    const TermId value = program_.local(variable);
    if (program_.type_of(variable).is_number())
      return with(index == 0 ? Primitive::Equal : Primitive::NotEqual, value, program_.numeral(0));
    Case test{value, {}};
    for (const Constructor& constructor : program_.type_of(variable).constructors())
      test.arms.push_back({program_.fresh(constructor.fields),
                           {},
                           program_.numeral(test.arms.size() == index ? 1 : 0)});
    return program_.add(std::move(test));
  }

  Reasoner& reasoner_;
  Program& program_;
  const std::vector<DefinitionId>& members_;
  FreeVariables free_;
  std::map<DefinitionId, Candidates> candidates_;
  std::map<DefinitionId, std::vector<Quantity>> quantities_;
  std::map<DefinitionId, Terms> gaps_;
};

}  // namespace

std::map<DefinitionId, Candidates> candidates_for(Reasoner& reasoner,
                                                  const std::vector<DefinitionId>& members,
                                                  Detail detail) {
  return Proposer(reasoner, members).run(detail);
}

}  // namespace ctc::translate
