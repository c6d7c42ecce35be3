// A figure as one page that needs no network, beside its source. page.js makes it respond.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "render/pictures/figure.hpp"

namespace ctc::render {

/// Browsers flatten elements that nest more than 512 deep, so a page has parts too.
inline constexpr std::size_t html_width = 620;
inline constexpr std::size_t html_height = 40;

struct Listing {
  std::uint32_t file = 0;  ///< As in a `Location`.
  std::string_view name;
  std::string_view text;
};

[[nodiscard]] std::string to_html(const Figure& figure, const Listing& source);

}  // namespace ctc::render
