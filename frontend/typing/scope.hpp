// Decides what each name refers to.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/refusals.hpp"
#include "frontend/syntax/syntax.hpp"

namespace ctc::frontend {

/// The definitions that a name may mean. There are several if two imports offer it.
using Scope = std::unordered_map<std::string, std::vector<syntax::DeclarationId>>;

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
