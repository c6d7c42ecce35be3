// The pieces of text that several kinds of picture share.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>

#include "kernel/type.hpp"

namespace ctc::render {

/// As text in HTML, in XML, and in the labels of Graphviz that are like them.
[[nodiscard]] std::string xml_escaped(std::string_view words);

/// With `→` for its arrows.
[[nodiscard]] std::string with_arrows(kernel::Type type);

/// A numeral, less its middle if it is very long.
[[nodiscard]] std::string abridged(const mpz_class& number);

/// A companion's mark as a character, with a number once the characters run out.
[[nodiscard]] std::string mark_sign(unsigned mark);

}  // namespace ctc::render
