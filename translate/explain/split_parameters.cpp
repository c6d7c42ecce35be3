#include "translate/explain/split_parameters.hpp"

#include <fmt/format.h>

#include <vector>

namespace ctc::translate {
namespace {

using namespace core;

/// Adds to `places` one for each of the next `parts` that make up `whole`. Returns whether they do.
bool add_places(Type whole, const std::string& place, const std::vector<Type>& parts,
                std::vector<std::string>& places) {
  if (places.size() == parts.size()) return false;
  if (parts[places.size()] == whole) {
    places.push_back(place);
    return true;
  }
  if (!whole.is_tuple()) return false;
  for (std::size_t index = 0; index < whole.arguments().size(); ++index) {
    const std::string inner = fmt::format("component {} of {}", index + 1, place);
    if (!add_places(whole.arguments()[index], inner, parts, places)) return false;
  }
  return true;
}

/// The place in `written` of each argument of `split`; none if it is not that type split.
std::vector<std::string> places_in(Type written, Type split) {
  const std::vector<Type> parts = split.parameters();
  std::vector<std::string> places;
  std::size_t count = 0;
  for (const Type whole : written.parameters()) {
    if (!add_places(whole, fmt::format("argument {}", ++count), parts, places)) return {};
  }
  if (places.size() != parts.size() || written.result() != split.result()) return {};
  return places;
}

}  // namespace

std::optional<DefinitionId> wrapper_of(const Program& program, DefinitionId id) {
  const Definition& worker = program.definitions[id];
  if (worker.origin != Origin::Copy) return std::nullopt;
  for (const DefinitionId other : program.definitions.ids()) {
    const Definition& wrapper = program.definitions[other];
    if (wrapper.origin == Origin::User && wrapper.location == worker.location &&
        wrapper.type != worker.type && !places_in(wrapper.type, worker.type).empty())
      return other;
  }
  return std::nullopt;
}

std::string place_of_argument(const Program& program, DefinitionId id, std::size_t position) {
  const auto wrapper = wrapper_of(program, id);
  if (!wrapper) return fmt::format("argument {}", position + 1);
  return places_in(program.definitions[*wrapper].type, program.definitions[id].type).at(position);
}

}  // namespace ctc::translate
