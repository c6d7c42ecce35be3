#include "frontend/typing/local_recursion.hpp"

#include <algorithm>
#include <utility>

#include "core/substitution.hpp"
#include "core/traversal.hpp"

namespace ctc::frontend {
namespace {

class Lifter {
 public:
  Lifter(core::Program& program, const RecursiveLets& lets)
      : program_(program), lets_(lets), free_(program) {}

  /// The outermost goes first, so that an inner one calls it by name and need not capture it.
  core::TermId lifted(core::TermId term) {
    const auto* let = program_.as<core::Let>(term);
    if (let == nullptr || !lets_.contains(let->variable) ||
        !free_.occurs(let->variable, let->value))
      return map_children(program_, term, [&](core::TermId child) { return lifted(child); });
    core::VariableSet captured = free_.of(let->value);
    std::erase(captured, let->variable);
    const core::DefinitionId id = define(*let, captured);
    // One that works before it takes an argument does that work once.
    if (program_.as<core::Lambda>(let->value) == nullptr) {
      return program_.add(core::Let{
          let->variable, program_.call(id, program_.locals(captured), lets_.at(let->variable)),
          lifted(let->body)});
    }
    return lifted(replaced(let->body, let->variable, id, captured, captured));
  }

  std::vector<core::DefinitionId> added;

 private:
  using Variables = std::vector<core::VariableId>;

  core::DefinitionId define(const core::Let& let, const Variables& captured) {
    Variables parameters = copies_of(program_, captured);
    const core::DefinitionId id = added.emplace_back(
        program_.definitions.add({.name = program_.variables[let.variable].name,
                                  .type = program_.type_of(program_.lambda(parameters, let.value)),
                                  .location = lets_.at(let.variable),
                                  .is_local = true}));
    const auto [own, body] =
        abstraction_of(program_, replaced(let.value, let.variable, id, captured, parameters));
    parameters.insert(parameters.end(), own.begin(), own.end());
    program_.definitions[id].parameters = std::move(parameters);
    program_.definitions[id].body = lifted(body);
    return id;
  }

  /// `term` with `passed` for `captured`, and a call of `id` on those for `name`.
  core::TermId replaced(core::TermId term, core::VariableId name, core::DefinitionId id,
                        const Variables& captured, const Variables& passed) {
    const auto* local = program_.as<core::Local>(term);
    if (local == nullptr)
      return map_children(program_, term, [&](core::TermId child) {
        return replaced(child, name, id, captured, passed);
      });
    const Location location = program_.terms[term].location;
    if (local->variable == name) return program_.call(id, program_.locals(passed), location);
    if (!core::contains(captured, local->variable)) return term;
    const auto position = std::ranges::lower_bound(captured, local->variable) - captured.begin();
    return program_.add(core::Local{passed[static_cast<std::size_t>(position)]}, location);
  }

  core::Program& program_;
  const RecursiveLets& lets_;
  core::FreeVariables free_;
};

}  // namespace

std::vector<core::DefinitionId> lift_recursive_lets(core::Program& program, core::DefinitionId id,
                                                    const RecursiveLets& lets) {
  Lifter lifter(program, lets);
  program.definitions[id].body = lifter.lifted(program.definitions[id].body);
  return std::move(lifter.added);
}

}  // namespace ctc::frontend
