#include "translate/raise/recursors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "core/traversal.hpp"
#include "translate/explain/explanation.hpp"
#include "translate/raise/states.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

using Terms = std::vector<TermId>;
using Node = std::uint32_t;

/// What a call becomes, given its arguments.
using Route = std::function<TermId(Terms)>;

/// Names a function, so that it can be called from several places.
using Namer = std::function<TermId(const std::string&, TermId)>;

bool has_unfolding(const Part& part) {
  return part.unfolding || std::ranges::any_of(part.inner, has_unfolding);
}

class Builder {
 public:
  Builder(Program& program, const RecursiveGroup& group) : program_(program), group_(group) {
    for (const auto& member : group.members) {
      const Definition& original = originals_.emplace_back(program.definitions[member.definition]);
      for (std::size_t index = 0; index < original.parameters.size(); ++index) {
        program.variables[original.parameters[index]].name = member.parameter_names[index];
      }
    }
  }

  void replace(const Part& plan) {
    const std::string summary = summary_of(program_, group_, plan);
    std::optional<DefinitionId> shared;
    const Terms functions = build(plan, [&](const std::string& name, TermId term) {
      const DefinitionId id = program_.definitions.add(
          {.name = name, .type = program_.type_of(term), .body = term, .origin = Origin::Copy});
      if (plan.kind == Part::Kind::Loop) shared = id;
      return program_.call(id, {});
    });
    for (std::size_t index = 0; index < functions.size(); ++index) {
      Definition& entry = program_.definitions[group_.members[plan.entries[index]].definition];
      entry.parameters.clear();
      entry.body = functions[index];
      entry.origin = Origin::User;
    }
    // The comment goes on what is printed first, which is what the others call.
    if (!open_bodies_.empty()) shared = open_bodies_.begin()->second.definition;
    std::string& comment =
        program_.definitions[shared.value_or(group_.members[plan.entries.front()].definition)]
            .comment;
    comment = summary + (comment.empty() ? "" : " " + comment);
  }

 private:
  /// A call graph, and how far the rewriting has got with it.
  struct Level {
    const CallGraph* graph = nullptr;
    std::map<Node, TermId> functions{};
    std::map<CallId, Route> returning{};
  };

  Level& level() { return unfolding_ != nullptr ? unfolded_ : plain_; }
  [[nodiscard]] Node member_at(Node node) const {
    return unfolding_ != nullptr ? unfolding_->states[node].node : node;
  }
  Definition& definition_at(Node node) { return originals_[member_at(node)]; }

  std::string name_of(Node node) {
    return unfolding_ != nullptr ? fmt::format("{}_{}", definition_at(node).name, node + 1)
                                 : definition_at(node).name;
  }

  static TermId follow(Program& program, const Level& level, CallId id, Terms arguments) {
    const auto route = level.returning.find(id);
    return route != level.returning.end()
               ? route->second(std::move(arguments))
               : program.apply(level.functions.at((*level.graph)[id].to), std::move(arguments));
  }

  // Parts

  /// A function for each entry of the part.
  Terms build(const Part& part, const Namer& name) {
    switch (part.kind) {
      case Part::Kind::Plain:
        return {unfolding_ != nullptr ? state_function(part.entries.front())
                                      : member_function(part.entries.front())};
      case Part::Kind::Loop:
        return part.heads.size() == 1 ? Terms{loop_with_one_head(part)}
                                      : loop_with_tags(part, name);
      case Part::Kind::Unfolded:
        break;
    }
    unfolding_ = part.unfolding.get();
    unfolded_ = {&unfolding_->graph};
    transitions_.clear();
    for (const CallId id : unfolding_->graph.ids()) {
      transitions_[{unfolding_->graph[id].from, unfolding_->transitions[id].original}] = id;
    }
    define_parts(part.inner, name);
    unfolding_ = nullptr;
    Terms starts;
    while (starts.size() < part.entries.size())
      starts.push_back(unfolded_.functions.at(static_cast<Node>(starts.size())));
    return starts;
  }

  void define_parts(const std::vector<Part>& parts, const Namer& name) {
    for (const Part& part : parts) {
      const Terms functions = build(part, name);
      for (std::size_t index = 0; index < functions.size(); ++index) {
        level().functions[part.entries[index]] =
            name(name_of(part.entries[index]), functions[index]);
      }
    }
  }

  /// One round of a loop: its inner parts, with its returning calls going to `again`.
  TermId round(const Part& loop, const StateType& state, TermId again, const Terms& in_scope) {
    std::map<Node, std::size_t> tags;
    for (const Node head : loop.heads) tags.emplace(head, tags.size());
    for (const CallId id : loop.returning) {
      level().returning[id] = [this, &state, again,
                               tag = tags[(*level().graph)[id].to]](Terms arguments) {
        return state.call(program_, again, tag, std::move(arguments));
      };
    }
    std::vector<Binding> bindings;
    define_parts(loop.inner, [&](const std::string& name, TermId term) {
      bindings.push_back({program_.fresh(program_.type_of(term), name), term});
      return program_.local(bindings.back().variable);
    });
    Terms functions;
    for (const Node head : loop.heads) {
      const TermId function = level().functions.at(head);
      // A function that only this place uses is better written here.
      const bool is_last =
          loop.heads.size() == 1 && is_variable(program_, function, bindings.back().variable);
      functions.push_back(is_last ? bindings.back().value : function);
      if (is_last) bindings.pop_back();
    }
    if (unfolding_ == nullptr && !has_unfolding(loop)) {
      for (const Binding& binding : bindings)
        program_.variables[binding.variable].is_users_let = true;
    }
    return program_.let(bindings, state.join(program_, functions, in_scope));
  }

  // Loops

  StateType::Signature signature_of(Node node) {
    const Definition& definition = definition_at(node);
    StateType::Signature signature{
        {}, std::vector<bool>(definition.parameters.size()), program_.type_of(definition.body)};
    for (const VariableId parameter : definition.parameters)
      signature.parameters.push_back(program_.variables[parameter]);
    return signature;
  }

  std::vector<VariableId> new_parameters(Node node) {
    std::vector<VariableId> parameters;
    for (const Variable& variable : signature_of(node).parameters)
      parameters.push_back(program_.variables.add(variable));
    return parameters;
  }

  TermId fuel(const Part& loop, Node node, const Terms& arguments) {
    const Primitive join =
        loop.measure.kind == Measure::Kind::Sum ? Primitive::Add : Primitive::Maximum;
    std::optional<TermId> total;
    for (const std::uint32_t position : loop.measure.positions.at(node)) {
      total = total ? program_.operation(join, {*total, arguments[position]}) : arguments[position];
    }
    return program_.operation(Primitive::Add,
                              {*total, program_.numeral(unfolding_ != nullptr ? 2 : 1)});
  }

  TermId on_fuel(const Part& loop, const StateType& state, TermId amount, const Terms& in_scope) {
    const bool is_one_function = loop.heads.size() == 1;
    const VariableId again =
        program_.fresh(state.type(), is_one_function ? name_of(loop.heads.front()) + "'" : "again");
    return program_.add(Rec{amount, zero_at(program_, state.type()), program_.fresh(Type()), again,
                            round(loop, state, program_.local(again), in_scope)});
  }

  Terms loop_with_tags(const Part& loop, const Namer& name) {
    std::vector<StateType::Signature> signatures;
    for (const Node head : loop.heads) signatures.push_back(signature_of(head));
    const StateType state(std::move(signatures));
    const VariableId amount = program_.fresh(Type(), "fuel");
    const TermId all =
        name(name_of(loop.heads.front()) + "_loop",
             program_.add(Lambda{amount, on_fuel(loop, state, program_.local(amount), {})}));
    Terms functions;
    for (const Node entry : loop.entries) {
      const std::vector<VariableId> parameters = new_parameters(entry);
      const Terms arguments = program_.locals(parameters);
      const TermId fuelled = program_.apply(all, {fuel(loop, entry, arguments)});
      functions.push_back(
          program_.lambda(parameters, state.call(program_, fuelled, functions.size(), arguments)));
    }
    return functions;
  }

  /// The calls of a one-node loop that are written in what is left of the node's body.
  CallSet present(const CallSet& calls, Node node) {
    if (unfolding_ != nullptr) return calls;
    const auto& written = group_.members[node].calls;
    std::set<CallId> found;
    for (const TermId term : subterms_of(program_, originals_[node].body)) {
      if (const auto call = written.find(term); call != written.end()) found.insert(call->second);
    }
    CallSet result = calls;
    std::erase_if(result, [&](CallId id) { return !found.contains(id); });
    return result;
  }

  TermId loop_with_one_head(const Part& loop) {
    const Node node = loop.heads.front();
    const bool is_alone = loop.measure.positions.size() == 1;
    const CallSet falling = is_alone ? present(loop.measure.falling, node) : loop.measure.falling;
    if (falling.empty()) return build(loop.inner.front(), {}).front();

    StateType::Signature signature = signature_of(node);
    if (is_alone) {
      CallSet calls = present(loop.measure.remaining, node);
      calls.insert(calls.end(), falling.begin(), falling.end());
      for (std::uint32_t position = 0; position < signature.left_out.size(); ++position) {
        signature.left_out[position] = std::ranges::all_of(calls, [&](CallId id) {
          return (*level().graph)[id].arcs[position] == Arc{position, false};
        });
      }
    }
    const std::set<std::uint32_t>& measured = loop.measure.positions.at(node);
    const std::uint32_t counter = *measured.begin();
    const bool is_direct = is_alone && unfolding_ == nullptr && measured.size() == 1 &&
                           std::ranges::all_of(falling, [&](CallId id) {
                             return bool(group_.sites[id].falls_by_one[counter]);
                           });
    if (is_direct) signature.left_out[counter] = true;

    const StateType state({std::move(signature)});
    const std::vector<VariableId> parameters = new_parameters(node);
    const Terms arguments = program_.locals(parameters);
    const TermId recursor = is_direct
                                ? on_parameter(loop, state, counter, arguments)
                                : on_fuel(loop, state, fuel(loop, node, arguments), arguments);
    return eta_reduced(program_, parameters, state.call(program_, recursor, 0, arguments));
  }

  TermId on_parameter(const Part& loop, const StateType& state, std::uint32_t counter,
                      Terms in_scope) {
    Definition& definition = originals_[loop.heads.front()];
    const TermId number = in_scope[counter];
    const VariableId previous =
        program_.fresh(state.type(), state.type().is_number() ? "previous" : definition.name + "'");
    const TermId whole = definition.body;
    const auto* match = program_.as<Match>(whole);
    if (match == nullptr ||
        !is_variable(program_, match->scrutinee, definition.parameters[counter]) ||
        has_unfolding(loop)) {
      // The body tests the parameter further in. Counting from one above, the step is the whole
      // body.
      const VariableId current =
          program_.variables.add(program_.variables[program_.as<Local>(number)->variable]);
      in_scope[counter] = program_.local(current);
      return program_.add(Rec{program_.operation(Primitive::Successor, {number}),
                              zero_at(program_, state.type()), current, previous,
                              round(loop, state, program_.local(previous), in_scope)});
    }
    // The calls that do not fall keep the parameter, so they stay in their branch.
    definition.body = match->if_zero;
    in_scope[counter] = program_.numeral(0);
    const TermId base = round(loop, state, zero_at(program_, state.type()), in_scope);
    definition.body = match->if_successor;
    in_scope[counter] =
        program_.operation(Primitive::Successor, {program_.local(match->predecessor)});
    const TermId step = round(loop, state, program_.local(previous), in_scope);
    definition.body = whole;
    return program_.add(Rec{number, base, match->predecessor, previous, step});
  }

  // Bodies

  TermId rerouted(Node member, TermId term, const std::function<TermId(CallId, Terms)>& route) {
    const auto inner = [&](TermId child) { return rerouted(member, child, route); };
    const auto& calls = group_.members[member].calls;
    const auto call = calls.find(term);
    if (call == calls.end()) return map_children(program_, term, inner);
    Terms arguments;
    for (const TermId argument : spine_of(program_, term).arguments)
      arguments.push_back(inner(argument));
    return route(call->second, std::move(arguments));
  }

  TermId member_function(Node member) {
    const Definition& definition = originals_[member];
    return program_.lambda(definition.parameters,
                           rerouted(member, definition.body, [&](CallId id, Terms arguments) {
                             return follow(program_, plain_, id, std::move(arguments));
                           }));
  }

  /// A member's body, written once, with a parameter for each of its calls.
  struct OpenBody {
    DefinitionId definition{};
    CallSet calls;
  };

  const OpenBody& open_body(Node member) {
    const auto [known, is_new] = open_bodies_.try_emplace(member);
    OpenBody& open = known->second;
    if (!is_new) return open;
    const Definition& original = originals_[member];
    std::map<CallId, VariableId> callees;
    std::vector<VariableId> parameters;
    const TermId body = rerouted(member, original.body, [&](CallId id, Terms arguments) {
      if (!callees.contains(id)) {
        const Definition& callee = originals_[group_.graph[id].to];
        open.calls.push_back(id);
        callees[id] = parameters.emplace_back(
            program_.fresh(callee.type, callee.name + std::to_string(open.calls.size())));
      }
      return program_.apply(program_.local(callees[id]), std::move(arguments));
    });
    const TermId function = program_.lambda(parameters, program_.lambda(original.parameters, body));
    open.definition = program_.definitions.add(
        {.name = original.name + "_body",
         .type = program_.type_of(function),
         .body = function,
         .comment = fmt::format("This is the body of {}, with its recursive calls as parameters.",
                                original.name)});
    return open;
  }

  TermId state_function(Node state) {
    const OpenBody& open = open_body(member_at(state));
    Terms callees;
    for (const CallId id : open.calls) {
      const auto inside = transitions_.find({state, id});
      callees.push_back(inside != transitions_.end()
                            ? follow(program_, unfolded_, inside->second, {})
                            : follow(program_, plain_, id, {}));
    }
    return program_.call(open.definition, std::move(callees));
  }

  Program& program_;
  const RecursiveGroup& group_;
  std::vector<Definition> originals_;
  std::map<Node, OpenBody> open_bodies_;

  Level plain_{&group_.graph};
  Level unfolded_;
  const Unfolding* unfolding_ = nullptr;
  std::map<std::pair<Node, CallId>, CallId> transitions_;
};

}  // namespace

void replace_cycles(Program& program, const RecursiveGroup& group, const Part& plan) {
  Builder(program, group).replace(plan);
}

}  // namespace ctc::translate
