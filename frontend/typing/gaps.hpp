// The gaps between the numerals that a column of patterns names.
//
// A gap of k is crossed by a chain of k matches, or by one comparison and a subtraction. The two
// have the same value, but a thread runs only down the chain.
#pragma once

#include <gmpxx.h>

#include <set>
#include <unordered_map>

#include "base/error.hpp"
#include "core/ids.hpp"

namespace ctc::frontend {

/// The wide gaps that are to be chains, each named by the place of the pattern at its far end.
using Chains = std::set<Location>;

/// A gap that a recursive definition crosses by a comparison.
struct Gap {
  Location pattern;
  mpz_class width;
  core::VariableId tested;
};

/// By the variable that the match on the comparison binds, which outlives rewriting.
using Gaps = std::unordered_map<core::VariableId, Gap>;

}  // namespace ctc::frontend
