// The walk that replaces some data types throughout a program, and each operation on them.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/traversal.hpp"

namespace ctc::translate {

/// A `Coding` says which types it `replaces`, and gives a `type_for` every type. For `construct`,
/// `select`, `fold` and `size` it gets the old type, and parts that are recoded already.
template <class Coding>
core::TermId recoded(const core::Program& source, core::TermId term, core::Program& out,
                     Coding& coding) {
  using namespace core;
  const auto& [old, type, location] = source.terms[term];
  Form form = old;
  for_each_child(form, [&](TermId& child) { child = recoded(source, child, out, coding); });

  std::optional<TermId> result;
  if (auto* construct = std::get_if<Construct>(&form); construct && coding.replaces(type)) {
    result = coding.construct(type, construct->constructor, std::move(construct->fields));
  } else if (const auto* size = std::get_if<Size>(&old)) {
    const Type data = source.type_of(size->operand);
    if (coding.replaces(data)) result = coding.size(data, std::get<Size>(form).operand);
  }
  if_on_data(old, [&](TermId scrutinee, const auto&) {
    const Type data = source.type_of(scrutinee);
    if (!coding.replaces(data)) return;
    if (const auto* cases = std::get_if<Case>(&form))
      result = coding.select(data, cases->scrutinee, cases->arms);
    if (const auto* fold = std::get_if<Fold>(&form))
      result = coding.fold(data, fold->scrutinee, fold->arms);
  });
  if (!result) return out.add(std::move(form), location);
  if (!out.terms[*result].location.known()) out.terms[*result].location = location;
  return *result;
}

/// The variables and definitions of a program, with no terms yet.
[[nodiscard]] inline core::Program outline_of(const core::Program& source) {
  return {source.variables, {}, source.definitions, source.entry, source.exports, {}};
}

/// Fills in the outline that `coding` writes into. Variables and definitions keep their ids.
template <class Coding>
void recode(const core::Program& source, core::Program& out, Coding& coding) {
  for (const auto id : source.variables.ids())
    out.variables[id].type = coding.type_for(source.type_of(id));
  for (const auto id : source.definitions.ids())
    out.definitions[id].type = coding.type_for(source.definitions[id].type);
  for (const auto id : source.definitions.ids())
    out.definitions[id].body = recoded(source, source.definitions[id].body, out, coding);
}

/// `make` gives the coding that writes into a program.
template <class Make>
core::Program recoded(const core::Program& source, const Make& make) {
  core::Program out = outline_of(source);
  auto coding = make(out);
  recode(source, out, coding);
  return out;
}

}  // namespace ctc::translate
