// Brings to the front the tests that decide whether a loop recurses, where a far path can see them.
// Inlining one member of a group into another leaves such a test inside a sum.
#pragma once

#include "base/components.hpp"
#include "core/program.hpp"

namespace ctc::backend {

/// A term with the value and the needs of the definition's body.
[[nodiscard]] core::TermId with_tests_hoisted(core::Program& program, const Components& groups,
                                              core::DefinitionId loop);

}  // namespace ctc::backend
