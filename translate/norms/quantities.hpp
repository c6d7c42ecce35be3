// The numbers that norms and claims are made of: those in a definition's parameters, and those that
// its guards compare.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernel/norms/reasoner.hpp"

namespace ctc::translate {

struct Quantity {
  core::TermId term;
  std::optional<kernel::Gauge> gauge{};  ///< Nothing for a number itself.
};

/// How many gauges to take of data.
enum class Detail : std::uint8_t {
  Coarse,  ///< Sizes, lengths, and the nodes of each type.
  Fine,    ///< Peaks, floors and each constructor too.
};

/// Those in the values of `variables`. A tuple has its components'.
[[nodiscard]] std::vector<Quantity> quantities_in(kernel::Reasoner& reasoner,
                                                  std::span<const core::VariableId> variables,
                                                  Detail detail);

/// Two terms over a definition's parameters.
struct Comparison {
  core::TermId left;
  core::TermId right;
};

/// What the body compares, through its `let`s, its patterns and its small helpers.
[[nodiscard]] std::vector<Comparison> comparisons_in(kernel::Reasoner& reasoner,
                                                     core::DefinitionId id);

}  // namespace ctc::translate
