#include "translate/lower/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "core/prelude.hpp"
#include "core/traversal.hpp"
#include "translate/derivations/read_back.hpp"
#include "translate/lower/specialise.hpp"
#include "translate/simplify/as_terms.hpp"
#include "translate/simplify/simplify.hpp"

namespace ctc::translate {
namespace {

using namespace core;

/// A recursor, or the entry's type, that keeps the level up.
struct Obstacle {
  unsigned least_level = 0;
  Location location;
  std::string description;
};

unsigned less_by(unsigned level, unsigned drop) { return level - std::min(level, drop); }

/// A place that leads to `term` of `owner`, for a message: in the entry's own file if there is one,
/// and in the prelude only if the user has none.
Location place_of(const Program& program, DefinitionId owner, TermId term) {
  const std::uint32_t home = program.definitions[program.entry].location.file;
  Location best = program.terms[term].location;
  if (best.file == home) return best;
  for (const DefinitionId id : reachable_definitions(program)) {
    for (const TermId candidate : subterms_of(program, program.definitions[id].body)) {
      const auto* global = program.as<Global>(candidate);
      const Location location = program.terms[candidate].location;
      if (global == nullptr || global->definition != owner) continue;
      if (location.file == home) return location;
      if (!is_users(best) && is_users(location)) best = location;
    }
  }
  return best;
}

/// `drop` is how far below its recursors the translation can go.
Obstacle highest_obstacle(const Program& program, unsigned drop) {
  const Definition& entry = program.definitions[program.entry];
  Obstacle highest{less_by(entry.type.level(), 1), entry.location,
                   fmt::format("the type of `{}`, `{}`, has level {}", entry.name,
                               to_string(entry.type), entry.type.level())};
  // Arguments move to the left of the root sequent, but data on its right cannot be opened up.
  if (const Type result = entry.type.result(); result.level() > highest.least_level) {
    highest = {result.level(), entry.location,
               fmt::format("the result of `{}` is the data `{}`, of level {}", entry.name,
                           to_string(result), result.level())};
  }
  for (const DefinitionId id : reachable_definitions(program)) {
    for (const TermId term : subterms_of(program, program.definitions[id].body)) {
      const Type type = program.type_of(term);
      const bool recurses = program.as<Rec>(term) != nullptr || program.as<Fold>(term) != nullptr;
      if (!recurses || less_by(type.level(), drop) <= highest.least_level) continue;
      highest = {less_by(type.level(), drop), place_of(program, id, term),
                 fmt::format("the recursor in `{}` is at the type `{}`, of level {}",
                             program.definitions[id].name, to_string(type), type.level())};
    }
  }
  return highest;
}

Translation bring_down(const Program& program, std::optional<unsigned> wanted, System target,
                       std::uint64_t steps, Stages* stages) {
  const bool lowering = target == System::CT;
  const Obstacle obstacle = highest_obstacle(read_back(program), lowering ? 1 : 0);
  const unsigned level = wanted.value_or(obstacle.least_level);
  if (level < obstacle.least_level) {
    refuse(obstacle.location, fmt::format("cannot {} {}: {}; the least level that works is {}",
                                          lowering ? "lower to level" : "normalise to level", level,
                                          obstacle.description, obstacle.least_level));
  }
  Budget budget(lowering ? "lowering" : "normalisation", steps);
  Program terms = as_terms(program, Audience::Reader);
  if (stages != nullptr) stages->terms = terms;
  if (level < std::numeric_limits<unsigned>::max() && has_data_from(terms, level + 1)) {
    const Tabulation options{.level = level, .keep_recursor_types = !lowering && level == 0};
    terms = with_data_as_tables(terms, options, stages != nullptr ? &stages->tables : nullptr);
    terms.note_ancestors();
    terms = simplify(std::move(terms), Audience::Reader);
    if (stages != nullptr) stages->tabulated = terms;
  }
  Specialised result = specialise(terms, {.level = level, .keep_recursors = !lowering}, budget);
  result.program.note_ancestors();
  if (stages != nullptr) stages->specialised = result;
  Translation translation{simplify(std::move(result.program), Audience::Reader), level};
  for (const Location location : result.repeated_work) {
    translation.notes.push_back(
        {location,
         "the work that makes this function is repeated at each of its calls in the result, which "
         "has the same values but may be much slower"});
  }
  return translation;
}

}  // namespace

Translation normalize(const Program& program, std::optional<unsigned> level, std::uint64_t budget) {
  return bring_down(program, level, System::T, budget, nullptr);
}

Translation lower(const Program& program, std::optional<unsigned> level, std::uint64_t budget,
                  Stages* stages) {
  return bring_down(program, level, System::CT, budget, stages);
}

}  // namespace ctc::translate
