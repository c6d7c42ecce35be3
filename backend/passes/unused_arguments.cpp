#include "backend/passes/unused_arguments.hpp"

#include <utility>

#include "backend/analysis/call_shapes.hpp"
#include "core/defaults.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

/// A term is looked at once the variable that it is bound to is known to be used.
class Usage {
 public:
  explicit Usage(const Program& program)
      : program_(program), used_(program.variables.size()), waiting_(program.variables.size()) {
    for (const Definition& definition : program.definitions) pending_.push_back(definition.body);
    while (!pending_.empty()) {
      const TermId term = pending_.back();
      pending_.pop_back();
      visit(term);
    }
  }

  [[nodiscard]] bool is_used(VariableId variable) const {
    return used_[variable] || program_.type_of(variable).level() > 0;
  }

 private:
  void bind(VariableId variable, TermId value) {
    (is_used(variable) ? pending_ : waiting_[variable]).push_back(value);
  }

  void visit(TermId term) {
    const CallShape call = call_shape_of(program_, term);
    if (const auto* local = program_.as<Local>(term)) {
      used_[local->variable] = true;
      for (const TermId value : std::exchange(waiting_[local->variable], {}))
        pending_.push_back(value);
    } else if (const auto* let = program_.as<Let>(term)) {
      bind(let->variable, let->value);
      pending_.push_back(let->body);
    } else if (call.callee != nullptr) {
      for (std::size_t index = 0; index < call.direct.size(); ++index)
        bind(call.callee->parameters[index], call.direct[index]);
      pending_.insert(pending_.end(), call.rest.begin(), call.rest.end());
    } else {
      for_each_child(program_.terms[term].form, [&](TermId child) { pending_.push_back(child); });
    }
  }

  const Program& program_;
  Store<VariableId, bool> used_;
  Store<VariableId, std::vector<TermId>> waiting_;
  std::vector<TermId> pending_;
};

TermId without_unused(Program& program, const Usage& usage, TermId term) {
  const auto inner = [&](TermId child) { return without_unused(program, usage, child); };
  if (const auto* let = program.as<Let>(term); let != nullptr && !usage.is_used(let->variable))
    return inner(let->body);
  const CallShape call = call_shape_of(program, term);
  if (call.callee == nullptr) return map_children(program, term, inner);
  std::vector<TermId> arguments;
  for (const TermId argument : spine_of(program, term).arguments) {
    const bool is_dropped = arguments.size() < call.direct.size() &&
                            !usage.is_used(call.callee->parameters[arguments.size()]);
    arguments.push_back(is_dropped ? default_at(program, program.type_of(argument))
                                   : inner(argument));
  }
  return program.apply(call.head, std::move(arguments));
}

}  // namespace

Program drop_unused_arguments(Program program) {
  const Usage usage(program);
  for (Definition& definition : program.definitions)
    definition.body = without_unused(program, usage, definition.body);
  return program;
}

}  // namespace ctc::backend
