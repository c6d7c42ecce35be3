// Type inference. A definition has one type, which its uses in the same file help to settle, unless
// its annotations have type variables: then it is a schema, and each use picks their values.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/refusals.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/unifier.hpp"

namespace ctc::frontend {

/// What inference found, in terms of the type variables of each node's own definition.
struct Typing {
  struct Schema {
    OpenType type{};
    std::size_t variables = 0;
  };

  explicit Typing(Budget budget) : unifier(std::move(budget)) {}

  Unifier unifier;
  Store<syntax::DeclarationId, Schema> schemas;
  Store<syntax::BinderId, OpenType> binders;

  /// At a use of a schema, the values of its variables. At `rec`, the type of the recursion;
  /// at a constructor, the type that it builds; and at `size`, the type that it measures.
  std::unordered_map<syntax::ExpressionId, std::vector<OpenType>> instances;

  GroupNumber groups = 0;
};

/// Infers mutually recursive definitions, whose other callees have all been inferred.
/// One that has no type is left broken.
void infer_group(syntax::Forest& forest, std::span<const syntax::DeclarationId> group,
                 Typing& typing, Refusals& refusals);

}  // namespace ctc::frontend
