#include "backend/recurrences/known_arguments.hpp"

#include <algorithm>
#include <ranges>

namespace ctc::backend {
namespace {

using namespace core;

constexpr int most_sweeps_of_group = 6;

// A bound that still grows after this many sweeps is given up.
constexpr int sweeps_before_widening = 2;

}  // namespace

KnownArguments::KnownArguments(const Program& program, const Components& groups,
                               const Demand& demand)
    : program_(program), demand_(demand), known_(program.variables.size()) {
  for (const VariableId input : program.definitions[program.entry].parameters)
    admit(input, {unbounded, true});
  for (const Component& group : std::views::reverse(groups.in_order)) settle(group);
}

void KnownArguments::settle(const Component& group) {
  std::vector<VariableId> parameters;
  std::vector<TermId> terms;
  for (const std::uint32_t node : group.nodes) {
    const Definition& definition = program_.definitions[DefinitionId{node}];
    const std::vector<TermId> more = subterms_of(program_, definition.body);
    terms.insert(terms.end(), more.begin(), more.end());
    parameters.insert(parameters.end(), definition.parameters.begin(), definition.parameters.end());
  }
  for (int sweep = 1;; ++sweep) {
    std::vector<std::uint64_t> before;
    for (const VariableId parameter : parameters) {
      if (sweep >= most_sweeps_of_group) admit(parameter, {unbounded, false});
      before.push_back(known_[parameter].bound);
    }
    has_changed_ = false;
    for (const TermId term : terms) visit(term);
    if (!group.cyclic || !has_changed_) return;
    for (std::size_t index = 0; sweep >= sweeps_before_widening && index < before.size(); ++index) {
      if (known_[parameters[index]].bound != before[index])
        admit(parameters[index], {unbounded, true});
    }
  }
}

void KnownArguments::admit(VariableId variable, Known value) {
  Known& known = known_[variable];
  has_changed_ =
      has_changed_ || value.bound > known.bound || (known.is_at_hand && !value.is_at_hand);
  known = {std::max(known.bound, value.bound), known.is_at_hand && value.is_at_hand};
}

void KnownArguments::visit(TermId term) {
  if (const auto* let = program_.as<Let>(term)) return admit(let->variable, of(let->value));
  if (const auto* match = program_.as<Match>(term))
    return admit(match->predecessor, {bound_of(match->scrutinee), true});
  const bool binds_fields = program_.as<Case>(term) != nullptr;
  for_each_binder(program_.terms[term].form,
                  [&](VariableId variable) { admit(variable, {unbounded, binds_fields}); });
  const CallShape call = call_shape_of(program_, term);
  for (std::size_t index = 0; index < call.direct.size(); ++index) {
    const Known argument = of(call.direct[index]);
    admit(call.callee->parameters[index],
          {argument.bound, argument.is_at_hand || demand_.of(call.callee_id)[index]});
  }
}

KnownArguments::Known KnownArguments::of(VariableId variable) const {
  return index_of(variable) < known_.size() ? known_[variable] : Known{unbounded, false};
}

KnownArguments::Known KnownArguments::of(TermId term) const {
  const auto* local = program_.as<Local>(term);
  return local != nullptr ? of(local->variable) : Known{bound_of(term), program_.is_atom(term)};
}

std::uint64_t KnownArguments::bound_of(TermId term) const {
  if (const auto* local = program_.as<Local>(term)) return of(local->variable).bound;
  if (const auto* global = program_.as<Global>(term)) {
    const TermId body = program_.definitions[global->definition].body;
    return program_.as<Numeral>(body) != nullptr ? bound_of(body) : unbounded;
  }
  if (const auto* numeral = program_.as<Numeral>(term))
    return numeral->value < unbounded ? numeral->value.get_ui() : unbounded;
  const auto* operation = program_.as<Operation>(term);
  if (operation == nullptr) return unbounded;
  const std::uint64_t left = bound_of(operation->operands.front());
  const std::uint64_t right = operation->operands.size() > 1 ? bound_of(operation->operands[1]) : 1;
  switch (operation->primitive) {
    case Primitive::Successor:
    case Primitive::Add:
    case Primitive::Maximum:
      return std::min(left + right, unbounded);
    case Primitive::Multiply:
      return std::min(left * right, unbounded);
    case Primitive::Remainder:
      // A divisor that may be 0 bounds nothing.
      return program_.as<Numeral>(operation->operands[1]) != nullptr && right > 0
                 ? std::min(left, right)
                 : left;
    case Primitive::Minimum:
      return std::min(left, right);
    case Primitive::Predecessor:
    case Primitive::Subtract:
    case Primitive::Divide:
      return left;
    case Primitive::Power:
      return unbounded;
    default:
      return 1;
  }
}

}  // namespace ctc::backend
