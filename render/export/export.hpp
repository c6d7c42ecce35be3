// A T program as definitions of another language, which that language can see to be total.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "core/program.hpp"
#include "render/export/dialects.hpp"

namespace ctc::render {

/// The program has no cycle and no derivation. `stem` is that of the file to be written, if any.
[[nodiscard]] std::string exported(const core::Program& program, const Dialect& dialect,
                                   std::string_view stem, Budget& budget);

}  // namespace ctc::render
