#include "translate/norms/prover.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "kernel/norms/operations.hpp"
#include "translate/norms/solver.hpp"

namespace ctc::translate {
namespace {

using namespace kernel;

constexpr unsigned most_cuts = 8;
constexpr unsigned most_rounds_of_products = 4;

mpz_class value_at(const Polynomial& polynomial, const std::map<Monomial, mpz_class>& values) {
  mpz_class total = polynomial.constant_term();
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (const auto found = values.find(monomial); found != values.end()) total += coefficient * found->second;
  }
  return total;
}

/// The facts that say something of the atoms which the others mention.
class Relevance {
 public:
  Relevance(const Facts& facts, const FactList& hypotheses) : facts_(facts) {
    admit(hypotheses);
    for (std::size_t before = 0; std::exchange(before, admitted_.size()) != admitted_.size();)
      admit(std::exchange(waiting_, {}));
  }

  [[nodiscard]] bool has(FactId id) const { return facts_[id].about.empty() || admitted_.contains(id); }

  [[nodiscard]] std::set<Atom> unsettled() const {
    std::set<Atom> atoms;
    for (const FactId id : waiting_) atoms.insert(facts_[id].about.begin(), facts_[id].about.end());
    return atoms;
  }

 private:
  void admit(const FactList& list) {
    for (const FactId id : std::views::reverse(list)) {
      const Fact& fact = facts_[id];
      if (!fact.about.empty() && std::ranges::none_of(fact.about, [&](Atom atom) { return atoms_.contains(atom); })) {
        waiting_.push_back(id);
      } else if (admitted_.insert(id).second) {
        for (const auto& [monomial, coefficient] : fact.excess.terms()) atoms_.insert(monomial.begin(), monomial.end());
        for (const FactList& inner : fact.cases) admit(inner);
      }
    }
  }

  const Facts& facts_;
  std::set<Atom> atoms_;
  std::set<FactId> admitted_;
  FactList waiting_;
};

class Refuter {
 public:
  Refuter(Facts& facts, const FactList& hypotheses, Budget& budget)
      : facts_(facts), relevance_(facts, hypotheses), budget_(budget) {}

  Verdict run(const FactList& hypotheses) {
    Branch root;
    assume(root, hypotheses);
    Verdict verdict = refute(std::move(root));
    if (verdict.sample) verdict.sample->unsettled = relevance_.unsettled();
    return verdict;
  }

 private:
  using Point = std::map<Monomial, mpz_class>;

  struct Row {
    FactId fact;
    std::optional<FactId> factor{};
  };

  struct Branch {
    std::vector<Row> rows;
    FactList choices;
    std::set<FactId> assumed;
    unsigned cuts = 0;
    unsigned rounds_of_products = 0;
  };

  /// The rows of a branch, with a column for each monomial.
  struct Table {
    std::vector<Monomial> monomials;
    std::vector<Constraint> rows;
  };

  void assume(Branch& branch, const FactList& list) {
    for (const FactId id : list) {
      if (!relevance_.has(id) || !branch.assumed.insert(id).second) continue;
      const std::vector<FactList>& cases = facts_[id].cases;
      if (cases.empty()) branch.rows.push_back({id});
      if (cases.size() == 1) assume(branch, cases.front());
      if (cases.size() > 1) branch.choices.push_back(id);
    }
  }

  [[nodiscard]] Polynomial excess_of(const Row& row) const {
    return row.factor ? facts_[row.fact].excess * facts_[*row.factor].excess : facts_[row.fact].excess;
  }

  /// Facts that say the same thing come up again and again, so all but the first are dropped.
  Table table_of(Branch& branch) const {
    std::set<Polynomial> seen;
    std::erase_if(branch.rows, [&](const Row& row) { return !seen.insert(excess_of(row)).second; });
    std::map<Monomial, std::size_t> columns{{{}, 0}};
    for (const Polynomial& excess : seen) {
      for (const auto& [monomial, coefficient] : excess.terms()) columns.emplace(monomial, 0);
    }
    Table table;
    for (auto& [monomial, column] : columns | std::views::drop(1)) {
      table.monomials.push_back(monomial);
      column = table.monomials.size();
    }
    for (const Row& row : branch.rows) {
      Constraint& entries = table.rows.emplace_back(columns.size());
      const Polynomial excess = excess_of(row);
      for (const auto& [monomial, coefficient] : excess.terms()) entries[columns.at(monomial)] = coefficient;
    }
    return table;
  }

  Verdict refute(Branch branch) {
    const Table table = table_of(branch);
    const auto solution = least_solution(table.monomials.size(), table.rows, budget_);
    if (!solution) {
      if (Verdict sum = by_sum(branch, table); sum.refutation) return sum;
      return by_cut(std::move(branch), table);
    }
    Point point;
    for (std::size_t index = 0; index < solution->size(); ++index) point[table.monomials[index]] = (*solution)[index];
    for (auto choice = branch.choices.end(); choice-- != branch.choices.begin();) {
      if (holds_at(*choice, point)) continue;
      const FactId id = *choice;
      branch.choices.erase(choice);
      return by_cases(branch, id);
    }
    if (++branch.rounds_of_products <= most_rounds_of_products && add_products(branch, point))
      return refute(std::move(branch));
    return {.sample = Sample{std::move(point)}};
  }

  bool holds_at(FactId id, const Point& point) {
    budget_.spend();
    const Fact& fact = facts_[id];
    if (!relevance_.has(id)) return true;
    if (fact.cases.empty()) return value_at(fact.excess, point) >= 0;
    return std::ranges::any_of(fact.cases, [&](const FactList& inner) {
      return std::ranges::all_of(inner, [&](FactId part) { return holds_at(part, point); });
    });
  }

  Verdict by_cases(const Branch& branch, FactId choice) {
    Verdict whole{Refutation{choice}, {choice}};
    for (const FactList& more : facts_[choice].cases) {
      Branch inner = branch;
      assume(inner, more);
      const std::set<FactId> assumed = inner.assumed;
      Verdict part = refute(std::move(inner));
      const auto is_new = [&](FactId id) { return assumed.contains(id) && !branch.assumed.contains(id); };
      if (!part.refutation || std::ranges::none_of(part.used, is_new)) return part;
      whole.refutation->cases.push_back(std::move(*part.refutation));
      whole.used.merge(part.used);
    }
    return whole;
  }

  /// The latest rows are minimised first, so that a case is not used if it need not be.
  Verdict by_sum(const Branch& branch, const Table& table) {
    std::vector<Constraint> dual;
    for (std::size_t column = 0; column <= table.monomials.size(); ++column) {
      Constraint& constraint = dual.emplace_back(1, column == 0 ? -1 : 0);
      for (const Constraint& row : std::views::reverse(table.rows)) constraint.emplace_back(-row[column]);
    }
    const auto multipliers = least_solution(table.rows.size(), dual, budget_);
    if (!multipliers) return {};
    Verdict verdict{Refutation()};
    auto multiplier = multipliers->begin();
    for (const auto& [fact, factor] : std::views::reverse(branch.rows)) {
      if (*multiplier++ == 0) continue;
      verdict.refutation->sum.push_back({multiplier[-1], fact, factor});
      verdict.used.insert({fact, factor.value_or(fact)});
    }
    return verdict;
  }

  /// There are rational points but no integer one, so one of them is cut away.
  Verdict by_cut(Branch branch, const Table& table) {
    if (++branch.cuts > most_cuts) return {};
    // The first unknown is now the common denominator.
    std::vector<Constraint> scaled = table.rows;
    for (Constraint& row : scaled) row.insert(row.begin(), 0);
    scaled.push_back({-1, 1});
    const auto point = least_solution(table.monomials.size() + 1, scaled, budget_);
    for (std::size_t index = table.monomials.size(); point && index > 0; --index) {
      if ((*point)[index] % point->front() == 0) continue;
      const mpz_class ceiling = ((*point)[index] / point->front()) + 1;
      return by_cases(branch, facts_.dichotomy(Polynomial(table.monomials[index - 1]) - Polynomial(ceiling)));
    }
    return {};
  }

  /// Adds products of linear facts that the point does not meet. Returns whether there were any.
  bool add_products(Branch& branch, const Point& point) {
    std::set<Atom> multiplied;
    for (const auto& [monomial, value] : point) {
      if (monomial.size() == 2) multiplied.insert(monomial.begin(), monomial.end());
    }
    FactList factors;
    for (const Atom atom : multiplied) factors.push_back(facts_.natural(atom));
    for (const auto& [fact, factor] : branch.rows) {
      const auto is_multiplied = [&](const Monomial& monomial) {
        return monomial.empty() || (monomial.size() == 1 && multiplied.contains(monomial.front()));
      };
      if (!factor && std::ranges::all_of(facts_[fact].excess.terms() | std::views::keys, is_multiplied))
        factors.push_back(fact);
    }
    budget_.spend(factors.size() * factors.size());
    const std::size_t before = branch.rows.size();
    const auto has_column = [&](const Monomial& monomial) { return monomial.size() < 2 || point.contains(monomial); };
    for (auto first = factors.begin(); first != factors.end(); ++first) {
      for (auto second = first; second != factors.end(); ++second) {
        const Polynomial product = excess_of({*first, *second});
        if (std::ranges::all_of(product.terms() | std::views::keys, has_column) && value_at(product, point) < 0)
          branch.rows.push_back({*first, *second});
      }
    }
    return branch.rows.size() > before;
  }

  Facts& facts_;
  Relevance relevance_;
  Budget& budget_;
};

}  // namespace

std::optional<mpz_class> Sample::value_of(const Polynomial& polynomial) const {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const bool is_known = monomial.empty() || values.contains(monomial) ||
                          (monomial.size() == 1 && !unsettled.contains(monomial.front()));
    if (!is_known) return std::nullopt;
  }
  return value_at(polynomial, values);
}

Verdict decide(Facts& facts, const FactList& hypotheses, Budget& budget) {
  return Refuter(facts, hypotheses, budget).run(hypotheses);
}

}  // namespace ctc::translate
