// Copies of data types with their arguments put in, for a language that cannot nest the originals.
//
// Coq lets a type recur inside another only if that one is not mutual and keeps the parameter off
// the left of every arrow, even where no value depends on it. With no parameters nothing is nested
// but lists and tuples: what was nested becomes mutual, and phantom arguments are gone.
#pragma once

#include <map>
#include <set>
#include <span>

#include "base/budget.hpp"
#include "core/type.hpp"

namespace ctc::render {

[[nodiscard]] bool is_built_in(core::DataId id);

/// Whether Coq takes these declarations as they are.
[[nodiscard]] bool nest_simply(const std::set<core::DataId>& declarations);

/// A declaration with no parameters for each instance of a declared type.
using Copies = std::map<core::Type, core::DataId>;

/// For all the instances that `types` are made of or hold.
[[nodiscard]] Copies copies_for(std::span<const core::Type> types, Budget& budget);

/// `type` over the declarations of its data, or over their copies if there are any.
[[nodiscard]] core::FieldType spelling_of(core::Type type, const Copies& copies);

}  // namespace ctc::render
