#include "translate/norms/quantities.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/likeness.hpp"
#include "core/substitution.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

constexpr std::size_t most_quantities = 24;
constexpr std::size_t most_types_counted = 4;
constexpr std::size_t most_constructors_counted = 8;
constexpr std::size_t most_comparisons = 16;
constexpr std::size_t longest_operand = 40;
constexpr unsigned deepest_helper = 3;

std::vector<Gauge> gauges_for(Type type, Detail detail) {
  std::vector<Gauge> gauges{Gauge()};
  std::vector<Type> held = data_held_by(type);
  std::erase_if(held, [](Type part) { return part.constructors().size() == 1; });
  held.resize(std::min(held.size(), most_types_counted));
  for (const Type part : held) {
    gauges.push_back(part.is_list() ? Gauge{Gauge::Kind::Count, part, cons}
                                    : Gauge{Gauge::Kind::Nodes, part});
    if (detail == Detail::Coarse || part.is_list()) continue;
    const std::size_t count = std::min(part.constructors().size(), most_constructors_counted);
    for (std::uint32_t constructor = 0; constructor < count; ++constructor)
      gauges.push_back({Gauge::Kind::Count, part, constructor});
  }
  if (detail == Detail::Fine && type == Type::list({}))
    gauges.insert(gauges.end(), {{Gauge::Kind::Peak, type}, {Gauge::Kind::Floor, type}});
  return gauges;
}

void add_quantities(Reasoner& reasoner, TermId value, Detail detail, std::vector<Quantity>& found) {
  const Type type = reasoner.program.type_of(value);
  if (type.is_function() || found.size() >= most_quantities) return;
  if (type.is_number()) return found.push_back({value});
  const std::vector<Constructor>& constructors = type.constructors();
  if (!type.is_tuple()) {
    for (const Gauge& gauge : gauges_for(type, detail))
      found.push_back({reasoner.gauged(value, gauge), gauge});
  }
  for (std::size_t field = 0;
       constructors.size() == 1 && field < constructors.front().fields.size(); ++field)
    add_quantities(reasoner, reasoner.program.component(value, field), detail, found);
}

class ComparisonFinder {
 public:
  ComparisonFinder(Reasoner& reasoner, DefinitionId owner)
      : reasoner_(reasoner), program_(reasoner.program), owner_(owner), free_(program_) {}

  std::vector<Comparison> run() && {
    const Definition& definition = program_.definitions[owner_];
    Meanings meanings;
    for (const VariableId parameter : definition.parameters)
      meanings[parameter] = program_.local(parameter);
    visit(definition.body, meanings, 0);
    return std::move(found_);
  }

 private:
  /// The variables that can be said in terms of the parameters.
  using Meanings = std::unordered_map<VariableId, TermId>;

  [[nodiscard]] bool may_be_called(DefinitionId id) const {
    return !program_.definitions[id].is_local && !reasoner_.groups().together(id, owner_);
  }

  std::optional<TermId> over_parameters(TermId term, const Meanings& meanings) {
    if (subterms_of(program_, term).size() > longest_operand) return std::nullopt;
    std::vector<TermId> values;
    for (const VariableId variable : free_.of(term)) {
      if (!meanings.contains(variable)) return std::nullopt;
      values.push_back(meanings.at(variable));
    }
    const TermId result = substituted(program_, term, free_.of(term), values);
    const std::vector<TermId> parts = subterms_of(program_, result);
    const bool is_fit =
        parts.size() <= longest_operand && std::ranges::all_of(parts, [&](TermId part) {
          const auto* global = program_.as<Global>(part);
          return global == nullptr || may_be_called(global->definition);
        });
    return is_fit ? std::optional(result) : std::nullopt;
  }

  void add(TermId first, TermId second, const Meanings& meanings) {
    const auto left = over_parameters(first, meanings);
    const auto right = over_parameters(second, meanings);
    if (!left || !right || found_.size() == most_comparisons) return;
    const auto is_same = [&](const Comparison& other) {
      return are_alike(program_, other.left, *left) && are_alike(program_, other.right, *right);
    };
    if (std::ranges::none_of(found_, is_same)) found_.push_back({*left, *right});
  }

  void visit_call(DefinitionId callee, std::span<const TermId> arguments, const Meanings& meanings,
                  unsigned depth) {
    const Definition& helper = program_.definitions[callee];
    if (depth == deepest_helper || helper.derivation || found_.size() == most_comparisons) return;
    if (reasoner_.is_recursive(callee)) {
      // It may be a comparison that the user has defined.
      if (helper.type == Type::arrow({}, Type::arrow({}, {})) && arguments.size() == 2 &&
          may_be_called(callee))
        add(arguments[0], arguments[1], meanings);
      return;
    }
    Meanings inside;
    for (std::size_t index = 0; index < std::min(arguments.size(), helper.parameters.size());
         ++index) {
      if (const auto value = over_parameters(arguments[index], meanings))
        inside[helper.parameters[index]] = *value;
    }
    if (!inside.empty()) visit(helper.body, inside, depth + 1);
  }

  void learn_from(TermId term, Meanings& meanings) {
    if (const auto* let = program_.as<Let>(term)) {
      if (const auto value = over_parameters(let->value, meanings))
        meanings[let->variable] = *value;
    } else if (const auto* match = program_.as<Match>(term)) {
      if (const auto value = over_parameters(match->scrutinee, meanings))
        meanings[match->predecessor] =
            program_.operation(Primitive::Subtract, {*value, program_.numeral(1)});
    } else if (const auto* form = program_.as<Case>(term);
               form != nullptr && form->arms.size() == 1) {
      const auto value = over_parameters(form->scrutinee, meanings);
      for (std::size_t field = 0; value && field < form->arms.front().fields.size(); ++field)
        meanings[form->arms.front().fields[field]] = program_.component(*value, field);
    }
  }

  void visit(TermId body, Meanings& meanings, unsigned depth) {
    for (const TermId term : subterms_of(program_, body)) {
      learn_from(term, meanings);
      const auto* match = program_.as<Match>(term);
      const auto* operation = program_.as<Operation>(match != nullptr ? match->scrutinee : term);
      if (operation != nullptr && (match != nullptr ? operation->primitive == Primitive::Subtract
                                                    : is_comparison(operation->primitive)))
        add(operation->operands[0], operation->operands[1], meanings);
      const auto [head, arguments] = spine_of(program_, term);
      if (const auto* global = program_.as<Global>(head); global != nullptr && !arguments.empty())
        visit_call(global->definition, arguments, meanings, depth);
    }
  }

  Reasoner& reasoner_;
  Program& program_;
  DefinitionId owner_;
  FreeVariables free_;
  std::vector<Comparison> found_;
};

}  // namespace

std::vector<Quantity> quantities_in(Reasoner& reasoner, std::span<const VariableId> variables,
                                    Detail detail) {
  std::vector<Quantity> found;
  for (const VariableId variable : variables)
    add_quantities(reasoner, reasoner.program.local(variable), detail, found);
  return found;
}

std::vector<Comparison> comparisons_in(Reasoner& reasoner, DefinitionId id) {
  return ComparisonFinder(reasoner, id).run();
}

}  // namespace ctc::translate
