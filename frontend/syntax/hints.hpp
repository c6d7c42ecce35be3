// Guesses what was meant: a name that is nearly right, or the spelling of another language.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "frontend/sources.hpp"

namespace ctc::frontend {

/// "did you mean `x`?", for the candidate that the fewest slips of the hand turn into `word`.
[[nodiscard]] std::optional<std::string> hint_at_near_name(
    std::string_view word, std::span<const std::string_view> candidates);

/// How this language writes what `word` means in others.
[[nodiscard]] std::optional<std::string> hint_at_our_spelling(std::string_view word);

/// The same for the name of a type.
[[nodiscard]] std::optional<std::string> hint_at_our_type(std::string_view word);

/// For `x : xs`.
[[nodiscard]] std::string_view hint_at_cons();

/// For a syntax error at `error`, in a definition or term that begins at `start`.
[[nodiscard]] std::optional<std::string> hint_for_syntax(const SourceFile& file, Location start,
                                                         Location error);

}  // namespace ctc::frontend
