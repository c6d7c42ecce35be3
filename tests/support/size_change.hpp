// The textbook size-change test, as a judge of the kernel, with which it shares no code or types.
//
// Lee, Jones and Ben-Amram: close the calls under composition. All is well if each idempotent loop
// takes some parameter strictly to itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ctc::testing {

/// Weakest first.
enum class Change : std::uint8_t { Unknown, NoLarger, Smaller };

/// A call, as a matrix from the caller's parameters to the callee's.
struct SizeChange {
  SizeChange(std::size_t caller, std::size_t callee, std::span<const std::size_t> arities)
      : from(caller),
        to(callee),
        matrix(arities[caller], std::vector(arities[callee], Change::Unknown)) {}

  std::size_t from;
  std::size_t to;
  std::vector<std::vector<Change>> matrix;  ///< Every function has a parameter.

  auto operator<=>(const SizeChange&) const = default;
};

[[nodiscard]] SizeChange followed_by(const SizeChange& first, const SizeChange& second);

[[nodiscard]] bool terminates_by_size_change(std::span<const SizeChange> calls);

}  // namespace ctc::testing
