// The pieces of text that several kinds of picture share.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>

#include "core/derivation.hpp"

namespace ctc::render {

/// As text in HTML, in XML, and in the labels of Graphviz that are like them.
[[nodiscard]] std::string xml_escaped(std::string_view words);

/// With `→` for its arrows and `×` for its products.
[[nodiscard]] std::string with_arrows(core::Type type);

/// A type of a context. In a list, a function type is easier to read in parentheses.
[[nodiscard]] std::string in_context(const core::Sequent& sequent, std::size_t position);

/// A numeral, less its middle if it is very long.
[[nodiscard]] std::string abridged(const mpz_class& number);

/// A companion's mark as a character, with a number once the characters run out.
[[nodiscard]] std::string mark_sign(unsigned mark);

}  // namespace ctc::render
