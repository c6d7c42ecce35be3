#include "kernel/norms/facts.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace ctc::kernel {
namespace {

class CertificateChecker {
 public:
  explicit CertificateChecker(const Facts& facts) : facts_(facts) {}

  bool refutes(const Refutation& certificate, const FactList& more) {
    FactList added;
    assume(more, added);
    const bool holds = certificate.choice ? by_choice(certificate) : by_sum(certificate);
    for (const FactId id : added) known_.erase(id);
    return holds;
  }

 private:
  void assume(const FactList& list, FactList& added) {
    for (const FactId id : list) {
      if (!known_.insert(id).second) continue;
      added.push_back(id);
      if (facts_[id].cases.size() == 1) assume(facts_[id].cases.front(), added);
    }
  }

  [[nodiscard]] bool is_known(FactId id) const {
    return index_of(id) < facts_.size() && (facts_[id].always_holds || known_.contains(id));
  }

  [[nodiscard]] bool is_inequality(FactId id) const {
    return is_known(id) && facts_[id].cases.empty();
  }

  bool by_choice(const Refutation& certificate) {
    if (!is_known(*certificate.choice) || is_inequality(*certificate.choice)) return false;
    return std::ranges::equal(
        certificate.cases, facts_[*certificate.choice].cases,
        [&](const Refutation& inner, const FactList& more) { return refutes(inner, more); });
  }

  [[nodiscard]] bool by_sum(const Refutation& certificate) const {
    Polynomial total;
    for (const auto& [multiplier, fact, factor] : certificate.sum) {
      if (multiplier < 0 || !is_inequality(fact) || (factor && !is_inequality(*factor)))
        return false;
      total = total + (Polynomial(multiplier) * facts_[fact].excess *
                       (factor ? facts_[*factor].excess : Polynomial(1)));
    }
    // The total is at least 0, so it is absurd if it is at most -1 whatever the atoms are.
    return (Polynomial(-1) - total).is_natural();
  }

  const Facts& facts_;
  std::set<FactId> known_;
};

}  // namespace

FactList operator+(FactList first, const FactList& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

FactList Facts::at_most(const Polynomial& low, const Polynomial& high) {
  Polynomial excess = high - low;
  if (excess.is_natural()) return {};
  return {facts_.add({std::move(excess)})};
}

FactList Facts::equal(const Polynomial& left, const Polynomial& right) {
  const FactList one_way = at_most(left, right);
  return one_way + at_most(right, left);
}

FactList Facts::one_of(std::vector<FactList> cases, std::vector<Atom> about) {
  if (cases.empty()) throw std::logic_error("a choice has no case");
  return {facts_.add({.cases = std::move(cases), .about = std::move(about)})};
}

FactId Facts::natural(Atom atom) {
  return facts_.add({.excess = Polynomial(Monomial{atom}), .always_holds = true});
}

FactId Facts::dichotomy(const Polynomial& integer) {
  return facts_.add({.cases = {at_most(0, integer), below(integer, 0)}, .always_holds = true});
}

bool Facts::refutes(const Refutation& certificate, const FactList& hypotheses) const {
  return CertificateChecker(*this).refutes(certificate, hypotheses);
}

}  // namespace ctc::kernel
