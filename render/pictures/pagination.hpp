// Cuts a figure's trees until each fits a page, and names the parts in the order of reading.
#pragma once

#include <string>

#include "render/pictures/figure.hpp"

namespace ctc::render {

/// A sequent that is wider than the page stays so.
void paginate(Figure& figure, const std::string& name, const FigureOptions& options);

}  // namespace ctc::render
