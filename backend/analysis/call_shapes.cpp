#include "backend/analysis/call_shapes.hpp"

#include <functional>
#include <set>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// For each type, longest first, the lengths of its λs and of its calls.
using Lengths = std::map<std::pair<std::size_t, Type>, std::set<std::size_t>, std::greater<>>;

void note(Lengths& lengths, Type type, std::size_t length) {
  if (length > 0) lengths[{type.arity(), type}].insert(length);
}

void collect(const Program& program, TermId term, Lengths& lengths) {
  if (program.as<Lambda>(term) != nullptr) {
    const Abstraction lambda = abstraction_of(program, term);
    note(lengths, program.type_of(term), lambda.parameters.size());
    return collect(program, lambda.body, lengths);
  }
  const CallShape call = call_shape_of(program, term);
  note(lengths, call.rest_type, call.rest.size());
  for_each_child(program.terms[term].form, [&](TermId child) { collect(program, child, lengths); });
}

}  // namespace

CallShape call_shape_of(const Program& program, TermId term) {
  const auto [head, arguments] = spine_of(program, term);
  const auto* global = program.as<Global>(head);
  if (global == nullptr) return {head, nullptr, {}, {}, arguments, program.type_of(head)};
  const Definition& callee = program.definitions[global->definition];
  const std::size_t count = std::min(callee.parameters.size(), arguments.size());
  return {head,
          &callee,
          global->definition,
          arguments.first(count),
          arguments.subspan(count),
          callee.type.after(count)};
}

ClosureArities::ClosureArities(const Program& program) {
  Lengths lengths;
  for (const Definition& definition : program.definitions)
    collect(program, definition.body, lengths);
  // What a longer λ or call has left over is of a shorter type, which comes later.
  for (const auto& [key, found] : lengths) {
    const Type type = key.second;
    const std::size_t arity = arities_[type] = *found.begin();
    for (const std::size_t length : found) note(lengths, type.after(arity), length - arity);
  }
}

Abstraction ClosureArities::open(const Program& program, TermId lambda) const {
  Abstraction opened{{}, lambda};
  for (std::size_t count = of(program.type_of(lambda)); count > 0; --count) {
    const Lambda& next = *program.as<Lambda>(opened.body);
    opened.parameters.push_back(next.parameter);
    opened.body = next.body;
  }
  return opened;
}

}  // namespace ctc::backend
