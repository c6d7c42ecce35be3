#include "frontend/printing/file_names.hpp"

#include <algorithm>
#include <array>

#include "base/text/unique_names.hpp"
#include "core/operators.hpp"
#include "core/traversal.hpp"
#include "core/used_data.hpp"
#include "frontend/printing/tuple_lets.hpp"
#include "frontend/syntax/lexer.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

using GlobalNames = Store<DefinitionId, std::string>;

constexpr std::array<std::string_view, 2> projections{"fst", "snd"};

/// The prelude names that a definition prints, which nothing else in it may take.
std::unordered_set<std::string> primitives_named_in(const Program& program, DefinitionId id) {
  std::unordered_set<std::string> names;
  for (const TermId term : subterms_of(program, program.definitions[id].body)) {
    const auto* operation = program.as<Operation>(term);
    if (operation != nullptr &&
        find_operator(&Operator::primitive, operation->primitive) == nullptr) {
      names.emplace(name_of(operation->primitive));
    }
    if (program.as<Size>(term) != nullptr) names.emplace("size");
  }
  return names;
}

GlobalNames name_definitions(const Program& program, const std::vector<DefinitionId>& order,
                             const DataNames& data) {
  text::UniqueNames unique(
      [&](std::string_view word) { return is_keyword(word) || data.is_constructor(word); });
  for (const DefinitionId id : order) {
    for (const std::string& name : primitives_named_in(program, id)) unique.reserve(name);
  }
  GlobalNames names(program.definitions.size());
  names[program.entry] = unique.claim(program.definitions[program.entry].name);
  unique.reserve("main");  // It would take over as the entry.
  for (const Origin origin : {Origin::User, Origin::Copy, Origin::Ghosted, Origin::Anonymous}) {
    for (const DefinitionId id : order) {
      const Definition& definition = program.definitions[id];
      if (id != program.entry && definition.origin == origin) {
        names[id] = unique.claim(definition.name);
      }
    }
  }
  return names;
}

}  // namespace

FileNames::FileNames(const Program& program, const std::vector<DefinitionId>& order)
    : program_(program),
      data_(types_in(program), program.definitions[program.entry].type),
      definitions_(name_definitions(program, order, data_)),
      has_projections_(std::ranges::find_first_of(definitions_, projections) ==
                       definitions_.end()) {}

std::optional<std::string_view> FileNames::projection_for(const Case& form) const {
  const auto position = has_projections_ ? projected_in(program_, form) : std::nullopt;
  if (!position || form.arms.front().fields.size() != projections.size()) return std::nullopt;
  return projections.at(*position);
}

std::unordered_set<std::string> FileNames::used_by(DefinitionId id) const {
  auto names = primitives_named_in(program_, id);
  for (const DefinitionId callee : mentions_in(program_, id)) names.insert(of(callee));
  for (const TermId term : subterms_of(program_, program_.definitions[id].body)) {
    const auto* form = program_.as<Case>(term);
    if (const auto name = form != nullptr ? projection_for(*form) : std::nullopt)
      names.emplace(*name);
  }
  return names;
}

}  // namespace ctc::frontend
