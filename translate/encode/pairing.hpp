// A bijection from pairs of numbers to numbers, under which nested pairs stay linear in length.
//
// From its lowest bit up, `pair a b` has: whether a > b; the smaller of the two in Elias's δ code;
// and their difference. So a pair adds about twice the logarithm of the length of its shorter half,
// which over any tree sums to a constant for each node. Splitting it takes a few divisions.
//
// In δ, s + 1 = 2^k + r and k + 1 = 2^j + q are written as j ones, a zero, q in j bits, r in k
// bits.
#pragma once

#include <gmpxx.h>

#include <utility>

#include "core/program.hpp"

namespace ctc::translate {

[[nodiscard]] mpz_class paired(const mpz_class& first, const mpz_class& second);
[[nodiscard]] std::pair<mpz_class, mpz_class> unpaired(const mpz_class& code);

/// The same in T_1.
struct Pairing {
  core::DefinitionId pair;
  core::DefinitionId first;
  core::DefinitionId second;
};

[[nodiscard]] Pairing define_pairing(core::Program& program);

}  // namespace ctc::translate
