// Decides what each name refers to.
#pragma once

#include <set>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "base/refusals.hpp"
#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

using Meaning = std::variant<syntax::DeclarationId, syntax::Constructor, syntax::Size>;

template <class Meant>
struct Offer {
  Meant meaning;
  Location location;
};

/// What each name may mean. There are several offers if two imports make them.
template <class Meant>
using Names = std::unordered_map<std::string, std::vector<Offer<Meant>>>;

struct Scope {
  Names<Meaning> terms;
  Names<core::DataId> types;
};

/// Refuses a name that is ambiguous.
template <class Meant>
[[nodiscard]] Meant sole_meaning(const std::vector<Offer<Meant>>& offers, const std::string& name,
                                 Location use) {
  if (offers.size() == 1) return offers.front().meaning;
  std::vector<Note> notes;
  for (const Offer<Meant>& offer : offers) notes.push_back({offer.location, "it is defined here"});
  refuse(use, "the name `" + name + "` comes from more than one import", std::move(notes));
}

[[nodiscard]] Error defined_twice(const std::string& name, Location second, Location first);

struct Mention {
  syntax::DeclarationId declaration;
  Location location;
};

struct Surroundings {
  const Scope& scope;
  const std::set<std::string>& unread_names;  ///< These are not reported as unknown.
  Refusals& refusals;
};

/// Sets the referent of every name in a declaration, and returns the declarations that it names.
/// If some name has none, the declaration is broken.
std::vector<Mention> resolve_names(syntax::Forest& forest, syntax::DeclarationId id,
                                   const Surroundings& surroundings);

}  // namespace ctc::frontend
