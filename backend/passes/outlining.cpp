#include "backend/passes/outlining.hpp"

#include <unordered_map>
#include <utility>

#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t largest_piece = 600;
constexpr std::size_t most_piece_parameters = 64;

class Outliner {
 public:
  explicit Outliner(Program& program) : program_(program), free_(program) {}

  void split(Definition& definition) {
    std::size_t size = 0;
    definition.body = map_children(program_, definition.body,
                                   [&](TermId child) { return cut(child, definition, size); });
  }

 private:
  using Renaming = std::unordered_map<VariableId, VariableId>;

  /// Adds what is left of the term to `total`.
  TermId cut(TermId term, const Definition& owner, std::size_t& total) {
    std::size_t size = 1;
    term = map_children(program_, term, [&](TermId child) { return cut(child, owner, size); });
    if (size < largest_piece || program_.type_of(term).is_function() ||
        free_.of(term).size() > most_piece_parameters) {
      total += size;
      return term;
    }
    const VariableSet used = free_.of(term);
    total += 2 + used.size();
    Renaming renaming;
    std::vector<VariableId> parameters;
    for (const VariableId variable : used)
      parameters.push_back(renaming[variable] =
                               program_.variables.add(program_.variables[variable]));
    const TermId body = renamed(term, renaming);
    const DefinitionId piece =
        program_.definitions.add({.name = owner.name,
                                  .type = program_.type_of(program_.lambda(parameters, body)),
                                  .parameters = parameters,
                                  .body = body,
                                  .location = owner.location,
                                  .origin = Origin::Anonymous});
    return program_.call(piece, program_.locals(used));
  }

  TermId renamed(TermId term, const Renaming& renaming) {
    const auto* local = program_.as<Local>(term);
    if (local != nullptr && renaming.contains(local->variable))
      return program_.local(renaming.at(local->variable));
    return map_children(program_, term, [&](TermId child) { return renamed(child, renaming); });
  }

  Program& program_;
  FreeVariables free_;
};

}  // namespace

Program outline_long_bodies(Program program) {
  Outliner outliner(program);
  for (const DefinitionId id : reachable_definitions(program))
    outliner.split(program.definitions[id]);
  return program;
}

}  // namespace ctc::backend
