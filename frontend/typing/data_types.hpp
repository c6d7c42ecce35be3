// Decides what the names in types refer to, and admits a file's data types.
#pragma once

#include <span>

#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/scope.hpp"

namespace ctc::frontend {

/// Declares a file's types, each after those that it uses, and adds them and their constructors to
/// `own`. The names of one that is refused join the file's unread names. `outer` is what the
/// imports and the prelude offer.
void declare_data(syntax::Forest& forest, syntax::File& file, const Scope& outer, Scope& own,
                  Refusals& refusals);

/// Gives each of `types` its referent. Returns whether all have one.
bool resolve_types(syntax::Forest& forest, std::span<const syntax::TypeId> types,
                   const Surroundings& surroundings);

/// Gives the steps of a block their sequents and constructors, once its types are resolved.
void settle_sequents(const syntax::Forest& forest, syntax::DerivationBlock& block);

}  // namespace ctc::frontend
