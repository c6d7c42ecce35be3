// A term of the rewrite system on one line, of about a page's width however large it is.
#pragma once

#include <string>

#include "core/coterm.hpp"

namespace ctc::render {

/// A step is shown as its rule and the labels of its premisses where there is room, and as its own
/// label where there is not. Arguments that still do not fit are `…`.
[[nodiscard]] std::string print_coterm(const core::Coterm& term, const core::Derivation& steps,
                                       const Store<core::StepId, std::string>& labels);

}  // namespace ctc::render
