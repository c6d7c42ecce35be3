// A figure as LaTeX, with the `ebproof` package, in the manner of the paper.
#pragma once

#include <string>

#include "render/pictures/figure.hpp"

namespace ctc::render {

/// What fits the text of an A4 page.
inline constexpr std::size_t latex_width = 490;
inline constexpr std::size_t latex_height = 24;

/// A fragment is the trees alone, for a document that loads `ebproof`, `graphicx` and `xcolor`.
[[nodiscard]] std::string to_latex(const Figure& figure, bool is_fragment);

}  // namespace ctc::render
