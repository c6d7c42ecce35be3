// The number that stands for a value of level 0.
//
// The constructors with no fields are 0, 1, and so on. The others take the remaining numbers in
// turn, with their fields as nested pairs. Every field is below the code that holds it, or in a
// tuple not above it, so a code is fuel enough for a recursion on it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/datum.hpp"

namespace ctc::translate {

/// `filled[i]` on the fields a, b, c is `start + i + filled.size() * pair a (pair b c)`.
struct Numbering {
  explicit Numbering(core::DataId declaration);

  std::vector<std::uint32_t> bare;
  std::vector<std::uint32_t> filled;
  std::size_t start = 0;
};

/// What encoding calls a constructor: `node`, `cons`, `tuple3`.
[[nodiscard]] std::string word_for(core::DataId declaration, std::uint32_t constructor);

/// The same for a type: `tree`, `list`.
[[nodiscard]] std::string word_for(core::DataId declaration);

[[nodiscard]] mpz_class code_of(core::Type type, const core::Datum& datum);

/// `code` must be that of some value.
[[nodiscard]] core::Datum datum_of(core::Type type, const mpz_class& code);

}  // namespace ctc::translate
