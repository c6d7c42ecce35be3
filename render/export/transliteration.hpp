// Writes terms in the language of an export, form for form. It decides nothing but names and
// layout.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "core/program.hpp"
#include "render/export/support.hpp"

namespace ctc::render {

/// What each definition is called.
using Naming = std::function<std::string(core::DefinitionId)>;

/// All that the entry reaches, under the vocabulary's names, each after what it calls.
[[nodiscard]] std::string definitions_text(const core::Program& program, Support& support);

/// For all `variables`, the two sides are equal wherever no condition is 0.
struct Equation {
  std::span<const core::VariableId> variables;
  std::span<const core::TermId> conditions;
  core::TermId left;  ///< It uses all the variables.
  core::TermId right;
};

/// As a proposition of Coq. The conditions have a `Naming` of their own.
[[nodiscard]] std::string equation_text(const core::Program& program, const Equation& equation,
                                        const Naming& in_conditions, const Naming& in_sides,
                                        Support& support);

}  // namespace ctc::render
