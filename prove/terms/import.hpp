// A program's terms in the syntax of certificates, as Coq reads them in an export. A `let` becomes
// a redex, and the tags on variables are kept.
#pragma once

#include <functional>
#include <map>
#include <span>

#include "core/program.hpp"
#include "prove/terms/syntax.hpp"

namespace ctc::prove {

/// What stands for each definition.
using Constants = std::function<Expr(core::DefinitionId)>;

/// What stands for each free variable.
using Environment = std::map<core::VariableId, Expr>;

[[nodiscard]] Environment environment_of(std::span<const core::VariableId> variables,
                                         const Exprs& values);

struct Importer {
  [[nodiscard]] Expr term(core::TermId id, const Environment& values) const;

  /// A match or a recursor, on another subject.
  [[nodiscard]] Expr with_subject(core::TermId id, Expr subject, const Environment& values) const;

  /// A term over the definition's parameters, at these arguments.
  [[nodiscard]] Expr at(core::TermId id, core::DefinitionId owner, const Exprs& arguments) const;

  /// The body at these arguments, of which there is one for each parameter at least.
  [[nodiscard]] Expr body(core::DefinitionId id, const Exprs& arguments) const;

  /// The definition as a closed term.
  [[nodiscard]] Expr value(core::DefinitionId id) const;

  Syntax& syntax;
  const core::Program& program;
  Constants constants;
};

}  // namespace ctc::prove
