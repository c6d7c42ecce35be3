// The syntax tree as Coq's text.
#pragma once

#include <string>

#include "prove/terms/syntax.hpp"
#include "render/export/support.hpp"

namespace ctc::prove {

/// For Coq: it has nothing to infer, and a large part that is used twice is written once. `sizes`
/// has a name for each `Size`.
[[nodiscard]] std::string explicit_text(Expr whole, render::Support& support,
                                        const std::map<Expr, std::string>& sizes);

/// For a reader, with the source's names for variables. `names` overrides the words of constants.
[[nodiscard]] std::string readable_text(Expr whole, render::Support& support,
                                        const std::map<Expr, std::string>& names);

}  // namespace ctc::prove
