#include "translate/raise/recursors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "core/defaults.hpp"
#include "translate/explain/explanation.hpp"
#include "translate/raise/bodies.hpp"
#include "translate/raise/cheap_measures.hpp"
#include "translate/raise/folds.hpp"
#include "translate/raise/role_notes.hpp"
#include "translate/raise/states.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Terms = std::vector<TermId>;
using Node = std::uint32_t;

/// Names a function, so that it can be called from several places.
using Namer = std::function<TermId(const std::string&, TermId)>;

Again always(TermId again) {
  return [again](CallId) { return again; };
}

bool has_unfolding(const Part& part) {
  return part.unfolding || std::ranges::any_of(part.inner, has_unfolding);
}

class Builder {
 public:
  Builder(Program& program, const RecursiveGroup& group, Roles& roles)
      : program_(program),
        group_(group),
        bodies_(program, group),
        members_(Layer::of_members(group)),
        notes_(bodies_, roles) {}

  void replace(const Part& plan) {
    const std::string summary = summary_of(program_, group_, plan);
    const bool has_ghosts = bodies_.of(plan.entries.front()).origin == Origin::Ghosted;
    std::optional<DefinitionId> shared;
    for (const Node member : members_.members) notes_.tag_ghosts(program_, member);
    const Terms functions = build({members_}, plan, [&](const std::string& name, TermId term) {
      const DefinitionId id = program_.definitions.add(
          {.name = name, .type = program_.type_of(term), .body = term, .origin = Origin::Copy});
      if (plan.kind == Part::Kind::Loop) shared = id;
      return program_.call(id, {});
    });
    for (std::size_t index = 0; index < functions.size(); ++index) {
      Definition& entry = program_.definitions[group_.members[plan.entries[index]].definition];
      entry.parameters.clear();
      entry.body = functions[index];
      entry.tag = notes_.tag_for({members_}, plan.entries[index]);
      entry.origin = has_ghosts ? Origin::Anonymous : Origin::User;
    }
    // The definition that starts the ghosts is the user's, and says what they stand for.
    if (has_ghosts) return;
    // The comment goes on what is printed first, which is what the others call.
    if (const auto body = bodies_.first_shared()) shared = body;
    std::string& comment =
        program_.definitions[shared.value_or(group_.members[plan.entries.front()].definition)]
            .comment;
    comment = summary + (comment.empty() ? "" : " " + comment);
  }

 private:
  [[nodiscard]] const Definition& definition_at(const Site& site, Node node) const {
    return bodies_.of(site.layer.members[node]);
  }

  [[nodiscard]] Branch branch_at(const Site& site, Node node) const {
    const auto branch = site.branches.find(node);
    return branch != site.branches.end() ? branch->second : Branch{definition_at(site, node).body};
  }

  [[nodiscard]] std::string name_of(const Site& site, Node node) const {
    const std::string& name = definition_at(site, node).name;
    return site.is_of_states() ? fmt::format("{}_{}", name, node + 1) : name;
  }

  VariableId previous_value(const Site& site, const StateType& state, std::string name) {
    return program_.variables.add(
        {.name = std::move(name), .type = state.type(), .tag = site.loops.back().tag});
  }

  // Parts

  /// A function for each entry of the part.
  Terms build(const Site& site, const Part& part, const Namer& name) {
    switch (part.kind) {
      case Part::Kind::Plain:
        return {site.is_of_states() ? state_function(site.layer, part.entries.front())
                                    : member_function(site, part.entries.front())};
      case Part::Kind::Loop:
        return part.heads.size() == 1 ? Terms{loop_with_one_head(site, part)}
                                      : loop_with_tags(site, part, name);
      case Part::Kind::Unfolded:
        break;
    }
    Layer states = Layer::of_states(*part.unfolding);
    define_parts({states, {}, site.loops}, part.inner, name);
    Terms starts;
    for (Node start = 0; start < part.entries.size(); ++start)
      starts.push_back(states.functions.at(start));
    return starts;
  }

  TermId member_function(const Site& site, Node member) {
    return bodies_.in_place(member, branch_at(site, member), [&](CallId id, Terms arguments) {
      return members_.follow(program_, id, std::move(arguments));
    });
  }

  TermId state_function(const Layer& states, Node state) {
    return bodies_.shared(states.members[state], [&](CallId id, Terms arguments) {
      const auto inside = states.transitions.find({state, id});
      return inside != states.transitions.end()
                 ? states.follow(program_, inside->second, std::move(arguments))
                 : members_.follow(program_, id, std::move(arguments));
    });
  }

  void define_parts(const Site& site, const std::vector<Part>& parts, const Namer& name) {
    for (const Part& part : parts) {
      const Terms functions = build(site, part, name);
      for (std::size_t index = 0; index < functions.size(); ++index) {
        const Node node = part.entries[index];
        const TermId named = site.layer.functions[node] =
            name(name_of(site, node), functions[index]);
        const auto* local = program_.as<Local>(named);
        (local != nullptr ? program_.variables[local->variable].tag
                          : program_.definitions[program_.as<Global>(named)->definition].tag) =
            notes_.tag_for(site, node);
      }
    }
  }

  /// One round of a loop: its inner parts, with its returning calls going to `again`.
  TermId round(const Site& site, const Part& loop, const StateType& state, const Again& again,
               const Terms& in_scope) {
    std::map<Node, std::size_t> tags;
    for (const Node head : loop.heads) tags.emplace(head, tags.size());
    for (const CallId id : loop.returning) {
      site.layer.returning[id] = [this, &state, smaller = again(id),
                                  tag = tags[site.layer.graph[id].to]](Terms arguments) {
        return state.call(program_, smaller, tag, std::move(arguments));
      };
    }
    std::vector<Binding> bindings;
    define_parts(site, loop.inner, [&](const std::string& name, TermId term) {
      bindings.push_back({program_.fresh(program_.type_of(term), name), term});
      return program_.local(bindings.back().variable);
    });
    Terms functions;
    for (const Node head : loop.heads) {
      const TermId function = site.layer.functions.at(head);
      // A function that only this place uses is better written here.
      const bool is_last =
          loop.heads.size() == 1 && is_variable(program_, function, bindings.back().variable);
      functions.push_back(is_last ? bindings.back().value : function);
      if (is_last) bindings.pop_back();
    }
    if (!site.is_of_states() && !has_unfolding(loop)) {
      for (const Binding& binding : bindings)
        program_.variables[binding.variable].is_users_let = true;
    }
    return program_.let(bindings, state.join(program_, functions, in_scope));
  }

  // Loops

  StateType::Signature signature_of(const Site& site, Node node) {
    const Definition& definition = definition_at(site, node);
    StateType::Signature signature{
        {}, std::vector<bool>(definition.parameters.size()), program_.type_of(definition.body)};
    for (const VariableId parameter : definition.parameters)
      signature.parameters.push_back(program_.variables[parameter]);
    return signature;
  }

  std::vector<VariableId> new_parameters(const Site& site, Node node) {
    std::vector<VariableId> parameters;
    for (const Variable& variable : signature_of(site, node).parameters)
      parameters.push_back(program_.variables.add(variable));
    return parameters;
  }

  TermId fuel(const Site& site, const Part& loop, Node node, const Terms& arguments) {
    const Primitive join =
        loop.measure.kind == Measure::Kind::Sum ? Primitive::Add : Primitive::Maximum;
    std::optional<TermId> total;
    for (const std::uint32_t position : loop.measure.positions.at(node)) {
      const TermId size = program_.size_of(arguments[position]);
      total = total ? program_.operation(join, {*total, size}) : size;
    }
    return program_.operation(Primitive::Add,
                              {*total, program_.numeral(site.is_of_states() ? 2 : 1)});
  }

  TermId on_fuel(const Site& site, const Part& loop, const StateType& state, TermId amount,
                 const Terms& in_scope) {
    const bool is_one_function = loop.heads.size() == 1;
    const VariableId again = previous_value(
        site, state, is_one_function ? name_of(site, loop.heads.front()) + "'" : "again");
    return program_.add(Rec{amount, default_at(program_, state.type()), program_.fresh(Type()),
                            again,
                            round(site, loop, state, always(program_.local(again)), in_scope)});
  }

  Terms loop_with_tags(const Site& site, const Part& loop, const Namer& name) {
    std::vector<StateType::Signature> signatures;
    for (const Node head : loop.heads) signatures.push_back(signature_of(site, head));
    const StateType state(std::move(signatures));
    const VariableId amount = program_.fresh(Type(), "fuel");
    const Site rounds = notes_.inside(site, loop, {.state = state}, {});
    const TermId all = name(
        name_of(site, loop.heads.front()) + "_loop",
        program_.add(Lambda{amount, on_fuel(rounds, loop, state, program_.local(amount), {})}));
    Terms functions;
    for (const Node entry : loop.entries) {
      const std::vector<VariableId> parameters = new_parameters(site, entry);
      const Terms arguments = program_.locals(parameters);
      const TermId fuelled = program_.apply(all, {fuel(site, loop, entry, arguments)});
      functions.push_back(
          program_.lambda(parameters, state.call(program_, fuelled, functions.size(), arguments)));
    }
    return functions;
  }

  /// The calls of a one-node loop that are written in what is left of the node's body.
  CallSet present(const Site& site, const CallSet& calls, Node node) {
    return site.is_of_states() ? calls : bodies_.written_in(node, branch_at(site, node), calls);
  }

  TermId loop_with_one_head(const Site& site, const Part& loop) {
    const Node node = loop.heads.front();
    const bool is_alone = loop.measure.positions.size() == 1;
    const CallSet falling =
        is_alone ? present(site, loop.measure.falling, node) : loop.measure.falling;
    if (falling.empty()) return build(site, loop.inner.front(), {}).front();

    StateType::Signature signature = signature_of(site, node);
    CallSet calls = is_alone ? present(site, loop.measure.remaining, node) : loop.measure.remaining;
    calls.insert(calls.end(), falling.begin(), falling.end());
    std::map<std::uint32_t, Positions> fixed;
    for (std::uint32_t position = 0; position < signature.left_out.size(); ++position) {
      if (!is_alone && !group_.takes_data) break;
      if (auto same = positions_that_keep(site.layer.graph, calls, node, position))
        fixed[position] = std::move(*same);
    }
    const std::set<std::uint32_t>& measured = loop.measure.positions.at(node);
    const std::uint32_t counter = *measured.begin();
    const bool is_direct = is_alone && !site.is_of_states() && measured.size() == 1 &&
                           std::ranges::all_of(falling, [&](CallId id) {
                             return group_.sites[id].direct[counter].has_value();
                           });
    if (is_direct) fixed[counter] = loop.measure.positions;
    for (const auto& [position, same] : fixed) signature.left_out[position] = true;

    const StateType state({std::move(signature)});
    const std::vector<VariableId> parameters = new_parameters(site, node);
    const Terms arguments = program_.locals(parameters);
    const LoopRole::Kind kind =
        is_direct ? way_to_count(site, loop, counter) : LoopRole::Kind::Fuel;
    const Site rounds = notes_.inside(site, loop, {kind, counter, state}, fixed);
    TermId recursor{};
    if (kind == LoopRole::Kind::Fuel) {
      recursor = on_fuel(rounds, loop, state, fuel(site, loop, node, arguments), arguments);
    } else if (kind == LoopRole::Kind::Successor) {
      recursor = on_successor(rounds, loop, state, counter, arguments);
    } else {
      recursor = program_.type_of(arguments[counter]).is_data()
                     ? on_data(rounds, loop, state, counter, arguments)
                     : on_number(rounds, loop, state, counter, arguments);
    }
    return eta_reduced(program_, parameters, state.call(program_, recursor, 0, arguments));
  }

  [[nodiscard]] std::string name_of_previous(Node member, const StateType& state) const {
    return state.type().is_function() ? bodies_.of(member).name + "'" : "previous";
  }

  /// Unless the body starts by matching the number, the step has to be the whole body.
  [[nodiscard]] LoopRole::Kind way_to_count(const Site& site, const Part& loop,
                                            std::uint32_t counter) const {
    const VariableId parameter = bodies_.of(loop.heads.front()).parameters[counter];
    const auto* match = program_.as<Match>(branch_at(site, loop.heads.front()).body);
    const bool is_matched_first = match != nullptr &&
                                  is_variable(program_, match->scrutinee, parameter) &&
                                  !has_unfolding(loop);
    return is_matched_first || program_.type_of(parameter).is_data() ? LoopRole::Kind::Parameter
                                                                     : LoopRole::Kind::Successor;
  }

  TermId on_successor(const Site& site, const Part& loop, const StateType& state,
                      std::uint32_t counter, Terms in_scope) {
    const TermId number = in_scope[counter];
    const VariableId previous =
        previous_value(site, state, name_of_previous(loop.heads.front(), state));
    const VariableId current =
        program_.variables.add(program_.variables[program_.as<Local>(number)->variable]);
    in_scope[counter] = program_.local(current);
    return program_.add(Rec{program_.operation(Primitive::Successor, {number}),
                            default_at(program_, state.type()), current, previous,
                            round(site, loop, state, always(program_.local(previous)), in_scope)});
  }

  TermId on_number(const Site& site, const Part& loop, const StateType& state,
                   std::uint32_t counter, Terms in_scope) {
    const Node member = loop.heads.front();
    const TermId number = in_scope[counter];
    const VariableId previous = previous_value(site, state, name_of_previous(member, state));
    const Branch branch = branch_at(site, member);
    const auto* match = program_.as<Match>(branch.body);
    // The calls that do not fall keep the parameter, so they stay in their branch.
    in_scope[counter] = program_.numeral(0);
    const TermId base = round(site.in_branch(member, {match->if_zero, branch.known, branch.copies}),
                              loop, state, always(default_at(program_, state.type())), in_scope);
    in_scope[counter] =
        program_.operation(Primitive::Successor, {program_.local(match->predecessor)});
    const TermId step =
        round(site.in_branch(member, {match->if_successor, branch.known, branch.copies}), loop,
              state, always(program_.local(previous)), in_scope);
    return program_.add(Rec{number, base, match->predecessor, previous, step});
  }

  TermId on_data(const Site& site, const Part& loop, const StateType& state, std::uint32_t counter,
                 Terms in_scope) {
    const Node member = loop.heads.front();
    const TermId subject = in_scope[counter];
    const auto round_at = [&](const Branch& branch, TermId value, const Again& again) {
      in_scope[counter] = value;
      return round(site.in_branch(member, branch), loop, state, again, in_scope);
    };
    return fold_for(program_, group_,
                    {.member = bodies_.of(member),
                     .counter = counter,
                     .branch = branch_at(site, member),
                     .state = state.type(),
                     .name_of_previous = name_of_previous(member, state),
                     .tag = site.loops.back().tag,
                     .may_repeat_body = !has_unfolding(loop),
                     .round = round_at},
                    subject);
  }

  Program& program_;
  const RecursiveGroup& group_;
  Bodies bodies_;
  Layer members_;
  RoleNotes notes_;
};

}  // namespace

void replace_cycles(Program& program, const RecursiveGroup& group, const Part& plan, Roles& roles) {
  Builder(program, group, roles).replace(plan);
}

}  // namespace ctc::translate
