#include "translate/raise/bodies.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::translate {

using namespace core;
using namespace kernel;

namespace {

/// What `branch` knows of the subject of `term`, if that is a match on data.
const Branch::Known* known_at(const Program& program, const Branch& branch, TermId term) {
  const auto* form = program.as<Case>(term);
  const auto* subject = form != nullptr ? program.as<Local>(form->scrutinee) : nullptr;
  const auto known = subject != nullptr ? branch.known.find(subject->variable) : branch.known.end();
  return known != branch.known.end() ? &known->second : nullptr;
}

}  // namespace

std::vector<TermId> terms_in(const Program& program, const Branch& branch) {
  std::vector<TermId> found;
  for (std::vector pending{branch.body}; !pending.empty();) {
    const TermId term = pending.back();
    pending.pop_back();
    const Form& form = program.terms[term].form;
    if (const Branch::Known* known = known_at(program, branch, term)) {
      pending.push_back(arms_of(form)[known->constructor].body);
    } else {
      found.push_back(term);
      for_each_child(form, [&](TermId child) { pending.push_back(child); });
    }
  }
  return found;
}

Bodies::Bodies(Program& program, const RecursiveGroup& group) : program_(program), group_(group) {
  for (const auto& member : group.members) {
    const Definition& original = originals_.emplace_back(program.definitions[member.definition]);
    for (std::size_t index = 0; index < original.parameters.size(); ++index) {
      program.variables[original.parameters[index]].name = member.parameter_names[index];
    }
  }
}

CallSet Bodies::written_in(std::uint32_t member, const Branch& branch, CallSet calls) const {
  const auto& written = group_.members[member].calls;
  std::set<CallId> found;
  for (const TermId term : terms_in(program_, branch)) {
    if (const auto call = written.find(term); call != written.end()) found.insert(call->second);
  }
  std::erase_if(calls, [&](CallId id) { return !found.contains(id); });
  return calls;
}

TermId Bodies::in_place(std::uint32_t member, const Branch& branch, const Routing& route) {
  return program_.lambda(originals_[member].parameters,
                         rerouted(member, branch.body, branch, route));
}

TermId Bodies::shared(std::uint32_t member, const Routing& route) {
  const OpenBody& open = open_body(member);
  std::vector<TermId> callees;
  for (const CallId id : open.calls) callees.push_back(route(id, {}));
  return program_.call(open.definition, std::move(callees));
}

std::optional<DefinitionId> Bodies::first_shared() const {
  if (open_bodies_.empty()) return std::nullopt;
  return open_bodies_.begin()->second.definition;
}

const Bodies::OpenBody& Bodies::open_body(std::uint32_t member) {
  const auto [known, is_new] = open_bodies_.try_emplace(member);
  OpenBody& open = known->second;
  if (!is_new) return open;
  const Definition& original = originals_[member];
  std::map<CallId, VariableId> callees;
  std::vector<VariableId> parameters;
  const TermId body =
      rerouted(member, original.body, {}, [&](CallId id, std::vector<TermId> arguments) {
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

TermId Bodies::rerouted(std::uint32_t member, TermId term, const Branch& branch,
                        const Routing& route) {
  const auto inner = [&](TermId child) { return rerouted(member, child, branch, route); };
  if (const Branch::Known* known = known_at(program_, branch, term)) {
    const Arm& arm = arms_of(program_.terms[term].form)[known->constructor];
    std::vector<Binding> fields;
    for (const VariableId field : arm.fields)
      fields.push_back({field, program_.local(known->fields[fields.size()])});
    return program_.let(fields, inner(arm.body));
  }
  const auto& calls = group_.members[member].calls;
  const auto call = calls.find(term);
  if (call == calls.end()) return map_children(program_, term, inner);
  std::vector<TermId> arguments;
  for (const TermId argument : spine_of(program_, term).arguments)
    arguments.push_back(inner(argument));
  return route(call->second, std::move(arguments));
}

}  // namespace ctc::translate
