#include "backend/recurrences/modular_copies.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "backend/analysis/call_shapes.hpp"
#include "backend/recurrences/far_paths.hpp"
#include "core/likeness.hpp"
#include "core/substitution.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t largest_group_copied = 8;

bool keeps_congruences(const Program& program, TermId term) {
  const auto* operation = program.as<Operation>(term);
  return operation != nullptr &&
         (operation->primitive == Primitive::Add || operation->primitive == Primitive::Multiply ||
          operation->primitive == Primitive::Successor);
}

/// Finds the terms and variables of one body whose numbers matter only modulo some number.
class Moduli {
 public:
  /// A numeral or a parameter. With none, all of the value matters.
  using Modulus = std::optional<TermId>;

  /// For the members of a group that is being copied, the parameters that may be reduced.
  using Reducible = std::map<DefinitionId, std::vector<bool>>;

  Moduli(const Program& program, const Definition& definition, Modulus of_result = {},
         const Reducible* group = nullptr)
      : program_(program), definition_(definition), of_result_(of_result), group_(group) {
    visit(definition.body, of_result);
  }

  [[nodiscard]] Modulus of(TermId term) const {
    const auto found = terms_.find(term);
    return found != terms_.end() ? found->second : std::nullopt;
  }

  [[nodiscard]] bool may_reduce(VariableId variable) const {
    return !variables_.contains(variable) || variables_.at(variable) == of_result_;
  }

 private:
  template <class Key>
  Modulus note(std::map<Key, Modulus>& uses, Key key, Modulus modulus) const {
    Modulus& known = uses.try_emplace(key, modulus).first->second;
    if (known && (!modulus || !are_alike(program_, *known, *modulus))) known.reset();
    return known;
  }

  [[nodiscard]] Modulus of_all(std::span<const VariableId> variables) const {
    std::map<int, Modulus> all;
    for (const VariableId variable : variables) {
      if (variables_.contains(variable)) note(all, 0, variables_.at(variable));
    }
    return all[0];
  }

  [[nodiscard]] Modulus as_modulus(TermId divisor) const {
    const auto* local = program_.as<Local>(divisor);
    const bool is_in_scope_throughout =
        local != nullptr ? std::ranges::count(definition_.parameters, local->variable) > 0
                         : program_.is_atom(divisor);
    return is_in_scope_throughout ? Modulus(divisor) : std::nullopt;
  }

  void visit_choice(TermId scrutinee, std::span<const Arm> arms, Modulus modulus) {
    for (const Arm& arm : arms) visit(arm.body, modulus);
    visit(scrutinee, arms.size() == 1 ? of_all(arms.front().fields) : std::nullopt);
  }

  void visit(TermId term, Modulus modulus) {
    if (!is_flat(program_.type_of(term))) modulus.reset();
    modulus = note(terms_, term, modulus);
    const auto* operation = program_.as<Operation>(term);
    const CallShape call = call_shape_of(program_, term);
    if (const auto* local = program_.as<Local>(term)) {
      note(variables_, local->variable, modulus);
    } else if (const auto* let = program_.as<Let>(term)) {
      visit(let->body, modulus);
      visit(let->value, of_all({&let->variable, 1}));
    } else if (const auto* match = program_.as<Match>(term)) {
      visit(match->scrutinee, {});
      visit(match->if_zero, modulus);
      visit(match->if_successor, modulus);
    } else if (const auto* form = program_.as<Case>(term)) {
      visit_choice(form->scrutinee, form->arms, modulus);
    } else if (operation != nullptr && operation->primitive == Primitive::Remainder) {
      visit(operation->operands[0], as_modulus(operation->operands[1]));
      visit(operation->operands[1], {});
    } else if (group_ != nullptr && modulus && modulus == of_result_ && !call.direct.empty() &&
               group_->contains(call.callee_id)) {
      for (std::size_t index = 0; index < call.direct.size(); ++index)
        visit(call.direct[index], group_->at(call.callee_id)[index] ? modulus : std::nullopt);
    } else {
      if (!keeps_congruences(program_, term) && program_.as<Construct>(term) == nullptr)
        modulus.reset();
      for_each_child(program_.terms[term].form, [&](TermId child) { visit(child, modulus); });
    }
  }

  const Program& program_;
  const Definition& definition_;
  Modulus of_result_;
  const Reducible* group_;
  std::map<TermId, Modulus> terms_;
  std::map<VariableId, Modulus> variables_;
};

class ModularCopier {
 public:
  explicit ModularCopier(Program& program)
      : program_(program),
        groups_(components_of(program)),
        modulus_(program.fresh(Type(), "modulus")),
        own_modulus_(program.local(modulus_)) {}

  /// Loops are copied as they were written, so no body is replaced until the end.
  void run() {
    std::map<DefinitionId, TermId> bodies;
    for (const DefinitionId id : reachable_definitions(program_)) {
      const Definition& definition = program_.definitions[id];
      bodies[id] = with_offers(definition.body, id, Moduli(program_, definition));
    }
    for (const auto& [id, body] : bodies) program_.definitions[id].body = body;
  }

 private:
  TermId with_offers(TermId term, DefinitionId owner, const Moduli& moduli) {
    const Moduli::Modulus modulus = moduli.of(term);
    term = map_children(program_, term,
                        [&](TermId child) { return with_offers(child, owner, moduli); });
    const CallShape call = call_shape_of(program_, term);
    if (!modulus || call.direct.empty() || groups_.together(owner, call.callee_id)) return term;
    const auto copy = copy_of(call.callee_id);
    if (!copy) return term;
    std::vector<Binding> shared;
    std::vector<TermId> arguments;
    for (const TermId given : call.direct) arguments.push_back(program_.named(given, shared));
    const TermId exact = program_.call(call.callee_id, arguments);
    arguments.push_back(*modulus);
    return program_.let(shared,
                        program_.add(Match{program_.numeral(0), exact, program_.fresh(Type()),
                                           program_.call(*copy, arguments)}));
  }

  std::optional<DefinitionId> copy_of(DefinitionId loop) {
    const Component& group = groups_.around(loop);
    if (group.cyclic && group.nodes.size() <= largest_group_copied &&
        tried_.insert(group.nodes.front()).second)
      copy_group(group);
    return copies_.contains(loop) ? std::optional(copies_.at(loop)) : std::nullopt;
  }

  [[nodiscard]] Moduli moduli_in(DefinitionId id, const Moduli::Reducible& reducible) const {
    return {program_, program_.definitions[id], own_modulus_, &reducible};
  }

  /// Says whether any parameter turned out to matter in full.
  bool narrow(Moduli::Reducible& reducible) const {
    bool has_changed = false;
    for (auto& [id, parameters] : reducible) {
      const Moduli moduli = moduli_in(id, reducible);
      for (std::size_t index = 0; index < parameters.size(); ++index) {
        if (!parameters[index] || moduli.may_reduce(program_.definitions[id].parameters[index]))
          continue;
        parameters[index] = false;
        has_changed = true;
      }
    }
    return has_changed;
  }

  void copy_group(const Component& group) {
    Moduli::Reducible reducible;
    for (const std::uint32_t node : group.nodes) {
      const Definition& member = program_.definitions[DefinitionId{node}];
      if (member.type.level() > 1 || member.parameters.size() != member.type.arity() ||
          !is_flat(member.type.result()))
        return;
      reducible[DefinitionId{node}].assign(member.parameters.size(), true);
    }
    while (narrow(reducible)) {
    }
    const auto has_sums_to_reduce = [&](const auto& member) {
      const Moduli moduli = moduli_in(member.first, reducible);
      return std::ranges::any_of(
          subterms_of(program_, program_.definitions[member.first].body), [&](TermId term) {
            return moduli.of(term) == own_modulus_ && keeps_congruences(program_, term);
          });
    };
    if (std::ranges::none_of(reducible, has_sums_to_reduce)) return;
    for (const auto& [id, parameters] : reducible) declare_copy(id);
    for (const auto& [id, parameters] : reducible) {
      const Definition& original = program_.definitions[id];
      Definition& copy = program_.definitions[copies_.at(id)];
      std::vector<VariableId> written = original.parameters;
      written.push_back(modulus_);
      copy.body = substituted(program_, reduced(original.body, id, moduli_in(id, reducible), false),
                              written, program_.locals(copy.parameters));
    }
  }

  void declare_copy(DefinitionId id) {
    Definition copy = program_.definitions[id];
    std::vector<Type> types = copy.type.parameters();
    types.emplace_back();
    copy.type = Type::function(types, copy.type.result());
    copy.parameters.push_back(modulus_);
    copy.parameters = copies_of(program_, copy.parameters);
    copies_[id] = program_.definitions.add(std::move(copy));
  }

  TermId reduced(TermId term, DefinitionId owner, const Moduli& moduli, bool is_in_sum) {
    const bool is_reducible = moduli.of(term) == own_modulus_;
    const bool is_sum = is_reducible && keeps_congruences(program_, term);
    term = map_children(program_, term,
                        [&](TermId child) { return reduced(child, owner, moduli, is_sum); });
    if (is_sum && !is_in_sum) return program_.operation(Primitive::Remainder, {term, own_modulus_});
    const CallShape call = call_shape_of(program_, term);
    if (!is_reducible || call.direct.empty() || !groups_.together(owner, call.callee_id))
      return term;
    std::vector<TermId> arguments(call.direct.begin(), call.direct.end());
    arguments.push_back(own_modulus_);
    return program_.call(copies_.at(call.callee_id), std::move(arguments));
  }

  Program& program_;
  Components groups_;

  // What stands for a copy's modulus while its body is written.
  VariableId modulus_;
  TermId own_modulus_;

  std::set<std::uint32_t> tried_;
  std::map<DefinitionId, DefinitionId> copies_;
};

}  // namespace

ModularCopies offer_modular_copies(Program& program) {
  const std::size_t before = program.definitions.size();
  ModularCopier(program).run();
  return {before, program.definitions.size()};
}

const Match* as_offer(const Program& program, TermId term, ModularCopies copies) {
  const auto* match = program.as<Match>(term);
  if (match == nullptr || program.as<Numeral>(match->scrutinee) == nullptr) return nullptr;
  const CallShape call = call_shape_of(program, match->if_successor);
  return !call.direct.empty() && copies.has(call.callee_id) ? match : nullptr;
}

}  // namespace ctc::backend
