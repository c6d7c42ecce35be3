// Facts of arithmetic, and the certificates that some of them cannot all hold.
//
// A certificate goes through the cases of choices, and in each adds up inequalities, or products of
// two, to one that is plainly false. Finding it is another's work.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/store.hpp"
#include "kernel/norms/polynomial.hpp"

namespace ctc::kernel {

enum class FactId : std::uint32_t {};

/// All of them hold.
using FactList = std::vector<FactId>;

[[nodiscard]] FactList operator+(FactList first, const FactList& second);

/// That `excess` is at least 0, or if there are `cases`, that one of them holds.
struct Fact {
  Polynomial excess{};
  std::vector<FactList> cases{};
  bool always_holds = false;

  /// It only describes these atoms, so a search that has no use for them can pass it over.
  std::vector<Atom> about{};
};

struct Refutation {
  struct Summand {
    mpz_class multiplier;
    FactId fact;
    std::optional<FactId> factor{};
  };

  std::optional<FactId> choice{};
  std::vector<Refutation> cases{};  ///< One for each of the choice's.
  std::vector<Summand> sum{};       ///< If there is no choice.
};

class Facts {
 public:
  [[nodiscard]] const Fact& operator[](FactId id) const { return facts_[id]; }
  [[nodiscard]] std::size_t size() const { return facts_.size(); }

  Polynomial new_atom() { return Polynomial(Monomial{Atom{atoms_++}}); }

  FactList at_most(const Polynomial& low, const Polynomial& high);
  FactList below(const Polynomial& low, const Polynomial& high) { return at_most(low + 1, high); }
  FactList equal(const Polynomial& left, const Polynomial& right);

  /// There is at least one case. With only one, it counts as the facts in it.
  FactList one_of(std::vector<FactList> cases, std::vector<Atom> about = {});

  // A certificate may bring these in, since they always hold.

  /// That it is at least 0.
  FactId natural(Atom atom);

  /// That it is at least 0, or at most -1.
  FactId dichotomy(const Polynomial& integer);

  [[nodiscard]] bool refutes(const Refutation& certificate, const FactList& hypotheses) const;

 private:
  Store<FactId, Fact> facts_;
  std::uint32_t atoms_ = 0;
};

}  // namespace ctc::kernel
