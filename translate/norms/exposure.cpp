#include "translate/norms/exposure.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <ranges>
#include <set>
#include <utility>

#include "core/likeness.hpp"
#include "core/substitution.hpp"
#include "core/traversal.hpp"
#include "translate/norms/deciding_terms.hpp"

namespace ctc::translate {
namespace {

using namespace core;

// A helper that wraps its function in each round would be copied for ever.
constexpr std::size_t most_copies_in_a_row = 6;

class Exposer {
 public:
  /// The group is followed into helpers, unless there are `builders`: then just those calls are.
  Exposer(Program& program, const Components& groups, const Component& group, Copied& copied,
          Budget& budget, std::set<TermId> builders = {})
      : program_(program),
        groups_(groups),
        copied_(copied),
        budget_(budget),
        free_(program),
        builders_(std::move(builders)),
        first_new_(program.variables.size()) {
    for (const std::uint32_t node : group.nodes) {
      members_.insert(DefinitionId{node});
      pending_.emplace_back(DefinitionId{node}, 0);
    }
  }

  bool run() {
    std::map<DefinitionId, TermId> bodies;
    for (; !pending_.empty(); pending_.pop_front()) {
      const DefinitionId id = pending_.front().first;
      const bool is_copy = pending_.front().second > 0;
      const TermId written = program_.definitions[id].body;
      const TermId body =
          builders_.empty() || is_copy ? exposed(written) : with_builders_exposed(written);
      if (body != program_.definitions[id].body) bodies[id] = body;
    }
    // Only now, so that running out of budget leaves the group as it was.
    for (const auto& [id, body] : bodies) program_.definitions[id].body = body;
    return !bodies.empty();
  }

 private:
  using Terms = std::vector<TermId>;

  struct Copy {
    std::size_t position;
    TermId function;  ///< Under a λ for each variable that it captures.
    DefinitionId definition;
  };

  TermId with_builders_exposed(TermId term) {
    if (builders_.contains(term)) return exposed(term);
    return map_children(program_, term, [&](TermId child) { return with_builders_exposed(child); });
  }

  [[nodiscard]] bool is_followed(TermId term) const {
    if (!builders_.empty()) return true;
    const Terms parts = subterms_of(program_, term);
    budget_.spend(parts.size());
    return std::ranges::any_of(parts, [&](TermId part) {
      const auto* global = program_.as<Global>(part);
      return global != nullptr && members_.contains(global->definition);
    });
  }

  [[nodiscard]] bool lacks_parameters(TermId term) const {
    const auto [head, arguments] = spine_of(program_, term);
    const auto* global = program_.as<Global>(head);
    return global != nullptr &&
           arguments.size() < program_.definitions[global->definition].parameters.size();
  }

  /// `term` as a λ that calls the group, if it is that once `shared` has the work in it.
  std::optional<TermId> as_calling_lambda(TermId term, std::vector<Binding>& shared) {
    const bool is_lambda = program_.as<Lambda>(term) != nullptr;
    if ((!is_lambda && !lacks_parameters(term)) || !is_followed(term)) return std::nullopt;
    if (is_lambda) return term;
    const auto [head, written] = spine_of(program_, term);
    const Definition& callee = program_.definitions[program_.as<Global>(head)->definition];
    Terms arguments;
    for (const TermId argument : written) {
      const auto function = as_calling_lambda(argument, shared);
      arguments.push_back(function ? *function : program_.named(exposed(argument), shared));
    }
    const auto missing = copies_of(program_, std::span(callee.parameters).subspan(written.size()));
    return program_.lambda(
        missing, program_.apply(program_.apply(head, arguments), program_.locals(missing)));
  }

  /// `let variable = value in body`, where the body is yet to be applied to `arguments`.
  TermId bound(VariableId variable, TermId value, TermId body, Terms arguments) {
    std::vector<Binding> shared;
    if (const auto function = as_calling_lambda(value, shared)) {
      body = substituted(program_, body, {&variable, 1}, {&*function, 1});
    } else if (const auto* local = program_.as<Local>(value);
               local != nullptr && !program_.variables[variable].is_users_let) {
      // The user's name for a helper's variable says more than the helper's own.
      if (index_of(local->variable) >= first_new_ && !program_.variables[variable].name.empty())
        program_.variables[local->variable].name = program_.variables[variable].name;
      body = substituted(program_, body, {&variable, 1}, {&value, 1});
    } else {
      shared.push_back({variable, exposed(value)});
    }
    return program_.let(shared, exposed(program_.apply(body, std::move(arguments))));
  }

  TermId exposed(TermId term) {
    budget_.spend();
    if (!is_followed(term)) return term;
    const auto [head, arguments] = spine_of(program_, term);
    if (const auto* let = program_.as<Let>(head);
        let != nullptr && program_.type_of(let->value).is_function())
      return bound(let->variable, let->value, let->body, {arguments.begin(), arguments.end()});
    if (const auto* lambda = program_.as<Lambda>(head); lambda != nullptr && !arguments.empty())
      return bound(lambda->parameter, arguments.front(), lambda->body,
                   {arguments.begin() + 1, arguments.end()});
    const auto* global = program_.as<Global>(head);
    if (global == nullptr)
      return map_children(program_, term, [&](TermId child) { return exposed(child); });
    std::vector<Binding> shared;
    if (lacks_parameters(term)) {
      const TermId function = exposed(*as_calling_lambda(term, shared));
      return program_.let(shared, function);
    }
    if (const auto followed = through_helper(global->definition, term)) return *followed;
    return map_children(program_, term,
                        [&](TermId child) { return child == head ? child : exposed(child); });
  }

  std::optional<TermId> through_helper(DefinitionId id, TermId call) {
    const Definition& helper = program_.definitions[id];
    const bool is_copy = index_of(id) >= groups_.of_node.size();
    if (helper.derivation || (!is_copy && groups_.together(id, *members_.begin())))
      return std::nullopt;
    const auto written = spine_of(program_, call).arguments;
    Terms arguments(written.begin(), written.end());
    std::vector<Binding> shared;
    for (std::size_t position = 0; position < helper.parameters.size(); ++position) {
      const auto function = as_calling_lambda(arguments[position], shared);
      if (!function) continue;
      arguments[position] = *function;
      const auto result =
          is_copy || groups_.around(id).cyclic
              ? call_of_copy(id, position, std::move(arguments), program_.terms[call].location)
              : written_out(helper, std::move(arguments));
      if (!result) break;
      return program_.let(shared, exposed(*result));
    }
    return std::nullopt;
  }

  TermId written_out(const Definition& helper, Terms arguments) {
    return program_.apply(
        substituted(program_, program_.lambda(helper.parameters, helper.body), {}, {}),
        std::move(arguments));
  }

  /// In the order in which they first occur, so that copies of one function agree on it.
  std::vector<VariableId> captured_by(TermId function) {
    std::vector<VariableId> captured;
    for (const TermId part : subterms_of(program_, function)) {
      const auto* local = program_.as<Local>(part);
      if (local != nullptr && free_.occurs(local->variable, function) &&
          std::ranges::count(captured, local->variable) == 0)
        captured.push_back(local->variable);
    }
    return captured;
  }

  std::optional<TermId> call_of_copy(DefinitionId helper, std::size_t position, Terms arguments,
                                     Location location) {
    const TermId function = arguments[position];
    const std::vector<VariableId> captured = captured_by(function);
    const TermId closed = program_.lambda(captured, function);
    std::vector<Copy>& copies = copies_[helper];
    auto copy = std::ranges::find_if(copies, [&](const Copy& other) {
      return other.position == position && are_alike(program_, other.function, closed);
    });
    if (copy == copies.end()) {
      if (pending_.front().second == most_copies_in_a_row) return std::nullopt;
      copy =
          copies.insert(copy, {position, closed, add_copy(helper, position, captured, function)});
    }
    arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(position));
    return program_.apply(program_.call(copy->definition, program_.locals(captured), location),
                          std::move(arguments));
  }

  DefinitionId add_copy(DefinitionId helper, std::size_t position,
                        const std::vector<VariableId>& captured, TermId function) {
    Definition copy = program_.definitions[helper];
    std::vector<VariableId> parameters = copies_of(program_, captured);
    Terms values;
    for (const VariableId parameter : copies_of(program_, copy.parameters)) {
      const bool is_known = values.size() == position;
      values.push_back(
          is_known ? substituted(program_, function, captured,
                                 program_.locals(std::span(parameters).first(captured.size())))
                   : program_.local(parameter));
      if (!is_known) parameters.push_back(parameter);
    }
    copy.body = substituted(program_, copy.body, copy.parameters, values);
    copy.type = program_.type_of(program_.lambda(parameters, copy.body));
    copy.parameters = std::move(parameters);
    copy.origin = Origin::Copy;
    copy.is_local = true;
    const DefinitionId id = program_.definitions.add(std::move(copy));
    copied_[id] = substituted(program_, program_.call(helper, values), {}, {});
    members_.insert(id);
    pending_.emplace_back(id, pending_.front().second + 1);
    return id;
  }

  Program& program_;
  const Components& groups_;
  Copied& copied_;
  Budget& budget_;
  FreeVariables free_;
  std::set<TermId> builders_;
  std::size_t first_new_;  ///< Of the variables.
  std::set<DefinitionId> members_;
  std::deque<std::pair<DefinitionId, std::size_t>> pending_;  ///< With how many copies led to it.
  std::map<DefinitionId, std::vector<Copy>> copies_;
};

/// Whether a call gives a known function to a helper whose data is made of that function's.
bool is_builder(const Program& program, TermId term) {
  const auto [head, arguments] = spine_of(program, term);
  if (program.as<Global>(head) == nullptr || !program.type_of(term).is_data()) return false;
  return std::ranges::any_of(arguments, [&](TermId argument) {
    const Type type = program.type_of(argument);
    return type.is_function() && type.result().is_data() && program.as<Local>(argument) == nullptr;
  });
}

bool exposes(Program& program, Exposer exposer) {
  const std::size_t before = program.definitions.size();
  try {
    return exposer.run();
  } catch (const Error&) {
    for (const DefinitionId copy : program.definitions.ids() | std::views::drop(before))
      program.make_constant(copy);
    return false;
  }
}

}  // namespace

bool expose_calls(Program& program, const Components& groups, const Component& group,
                  Copied& copied, Budget& budget) {
  return exposes(program, {program, groups, group, copied, budget});
}

bool expose_builders(Program& program, const Components& groups, const Component& group,
                     Copied& copied, Budget& budget) {
  constexpr std::size_t most_owners = 40;
  std::vector<std::pair<DefinitionId, TermId>> pending;
  std::map<DefinitionId, std::set<TermId>> builders;
  for (const std::uint32_t node : group.nodes) {
    builders[DefinitionId{node}];
    for (const TermId term : deciding_terms(program, groups, DefinitionId{node}))
      pending.emplace_back(DefinitionId{node}, term);
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const auto [owner, term] = pending[next];
    for (const TermId part : subterms_of(program, term)) {
      if (is_builder(program, part)) builders[owner].insert(part);
      const auto* global = program.as<Global>(part);
      if (global == nullptr || index_of(global->definition) >= groups.of_node.size() ||
          builders.size() > most_owners)
        continue;
      const Definition& helper = program.definitions[global->definition];
      if (!helper.derivation && builders.try_emplace(global->definition).second)
        pending.emplace_back(global->definition, helper.body);
    }
  }
  bool has_changed = false;
  for (const auto& [owner, calls] : builders) {
    if (!calls.empty())
      has_changed =
          exposes(program, {program, groups, {{index_of(owner)}}, copied, budget, calls}) ||
          has_changed;
  }
  return has_changed;
}

}  // namespace ctc::translate
