#include "translate/norms/prover.hpp"

#include <algorithm>
#include <deque>
#include <ranges>
#include <utility>

#include "base/components.hpp"

namespace ctc::translate {
namespace {

using namespace kernel;

constexpr unsigned most_cuts = 12;
constexpr unsigned most_rounds_of_products = 4;

mpz_class value_at(const Polynomial& polynomial, const std::map<Monomial, mpz_class>& values) {
  mpz_class total = polynomial.constant_term();
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (const auto found = values.find(monomial); found != values.end())
      total += coefficient * found->second;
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

  [[nodiscard]] bool has(FactId id) const {
    return facts_[id].about.empty() || admitted_.contains(id);
  }

  [[nodiscard]] std::set<Atom> unsettled() const {
    std::set<Atom> atoms;
    for (const FactId id : waiting_) atoms.insert(facts_[id].about.begin(), facts_[id].about.end());
    return atoms;
  }

 private:
  void admit(const FactList& list) {
    for (const FactId id : std::views::reverse(list)) {
      const Fact& fact = facts_[id];
      if (!fact.about.empty() &&
          std::ranges::none_of(fact.about, [&](Atom atom) { return atoms_.contains(atom); })) {
        waiting_.push_back(id);
      } else if (admitted_.insert(id).second) {
        for (const auto& [monomial, coefficient] : fact.excess.terms())
          atoms_.insert(monomial.begin(), monomial.end());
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
  Refuter(Facts& facts, const FactList& hypotheses, Solver& solver)
      : facts_(facts), relevance_(facts, hypotheses), solver_(solver) {}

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
    const Polynomial* excess = nullptr;
  };

  struct Branch {
    std::vector<Row> rows;
    FactList choices;
    std::set<FactId> assumed;
    std::vector<Monomial> cut;
    unsigned rounds_of_products = 0;
  };

  /// Rows that share monomials, with a column for each of those.
  struct Table {
    std::vector<Row> sources;
    std::vector<Monomial> monomials;
    std::vector<Constraint> rows;
  };

  void assume(Branch& branch, const FactList& list) {
    for (const FactId id : list) {
      if (!relevance_.has(id) || !branch.assumed.insert(id).second) continue;
      const std::vector<FactList>& cases = facts_[id].cases;
      if (cases.empty()) add_row(branch, {id, std::nullopt, &facts_[id].excess});
      if (cases.size() == 1) assume(branch, cases.front());
      if (cases.size() > 1) branch.choices.push_back(id);
    }
  }

  /// Facts that say the same thing come up again and again, and only the first is kept.
  static void add_row(Branch& branch, const Row& row) {
    const auto is_same = [&](const Row& other) {
      return other.excess->terms() == row.excess->terms();
    };
    if (std::ranges::none_of(branch.rows, is_same)) branch.rows.push_back(row);
  }

  static Table table_of(std::vector<Row> rows) {
    std::map<Monomial, std::size_t> columns{{{}, 0}};
    for (const Row& row : rows) {
      for (const auto& [monomial, coefficient] : row.excess->terms()) columns.emplace(monomial, 0);
    }
    Table table{std::move(rows), {}, {}};
    for (auto& [monomial, column] : columns | std::views::drop(1)) {
      table.monomials.push_back(monomial);
      column = table.monomials.size();
    }
    for (const Row& row : table.sources) {
      Constraint& entries = table.rows.emplace_back(columns.size());
      for (const auto& [monomial, coefficient] : row.excess->terms())
        entries[columns.at(monomial)] = coefficient;
    }
    return table;
  }

  /// Sizes, lengths and constructors seldom meet in one row, and apart they are much quicker.
  static std::vector<Table> tables_of(const std::vector<Row>& rows) {
    Successors sharing(rows.size());
    std::map<Monomial, std::uint32_t> first_with;
    for (std::uint32_t index = 0; index < rows.size(); ++index) {
      for (const auto& [monomial, coefficient] : rows[index].excess->terms()) {
        if (monomial.empty()) continue;
        const std::uint32_t first = first_with.emplace(monomial, index).first->second;
        sharing[first].push_back(index);
        sharing[index].push_back(first);
      }
    }
    std::vector<Table> tables;
    for (const Component& component : find_components(sharing).in_order) {
      std::vector<Row> together;
      for (const std::uint32_t index : component.nodes) together.push_back(rows[index]);
      tables.push_back(table_of(std::move(together)));
    }
    return tables;
  }

  Verdict refute(Branch branch) {
    solver_.budget.spend(4 * branch.rows.size());
    Point point;
    for (const Table& table : tables_of(branch.rows)) {
      const Solver::Solution solution = solver_.least_solution(table.rows);
      if (!solution) {
        Verdict sum = by_sum(table);
        return sum.refutation ? sum : by_cut(std::move(branch), table);
      }
      for (std::size_t index = 0; index < solution->size(); ++index)
        point[table.monomials[index]] = (*solution)[index];
    }
    for (const FactId id : std::views::reverse(branch.choices)) {
      if (holds_at(id, point)) continue;
      std::erase(branch.choices, id);
      return by_cases(branch, id);
    }
    if (++branch.rounds_of_products <= most_rounds_of_products && add_products(branch, point))
      return refute(std::move(branch));
    return {.sample = Sample{std::move(point)}};
  }

  bool holds_at(FactId id, const Point& point) {
    solver_.budget.spend();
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
      const auto is_new = [&](FactId id) {
        return assumed.contains(id) && !branch.assumed.contains(id);
      };
      if (!part.refutation || std::ranges::none_of(part.used, is_new)) return part;
      whole.refutation->cases.push_back(std::move(*part.refutation));
      whole.used.merge(part.used);
    }
    return whole;
  }

  /// The latest rows are minimised first, so that a case is not used if it need not be.
  Verdict by_sum(const Table& table) {
    std::vector<Constraint> dual;
    for (std::size_t column = 0; column <= table.monomials.size(); ++column) {
      Constraint& constraint = dual.emplace_back(1, column == 0 ? -1 : 0);
      for (const Constraint& row : std::views::reverse(table.rows))
        constraint.emplace_back(-row[column]);
    }
    const auto multipliers = solver_.least_solution(dual);
    if (!multipliers) return {};
    Verdict verdict{Refutation()};
    auto multiplier = multipliers->begin();
    for (const auto& [fact, factor, excess] : std::views::reverse(table.sources)) {
      if (*multiplier++ == 0) continue;
      verdict.refutation->sum.push_back({multiplier[-1], fact, factor});
      verdict.used.insert({fact, factor.value_or(fact)});
    }
    return verdict;
  }

  /// There are rational points but no integer one, so one of them is cut away.
  Verdict by_cut(Branch branch, const Table& table) {
    if (branch.cut.size() == most_cuts) return {};
    // The first unknown is now the common denominator.
    std::vector<Constraint> scaled = table.rows;
    for (Constraint& row : scaled) row.insert(row.begin(), 0);
    scaled.push_back({-1, 1});
    scaled.back().resize(scaled.front().size());
    const auto point = solver_.least_solution(scaled);
    for (std::size_t column = table.monomials.size(); point && column > 0; --column) {
      const mpz_class& denominator = point->front();
      if ((*point)[column] % denominator == 0) continue;
      Polynomial fraction(table.monomials[column - 1]);
      mpz_class numerator = (*point)[column];
      // Two quotients by one number can slide together for ever, but their difference cannot.
      const bool slides = std::ranges::count(branch.cut, table.monomials[column - 1]) > 0;
      branch.cut.push_back(table.monomials[column - 1]);
      if (const auto other = fellow_quotient(table, column);
          slides && other && (numerator - (*point)[*other]) % denominator != 0) {
        fraction = fraction - Polynomial(table.monomials[*other - 1]);
        numerator -= (*point)[*other];
      }
      mpz_class ceiling;
      mpz_cdiv_q(ceiling.get_mpz_t(), numerator.get_mpz_t(), denominator.get_mpz_t());
      return by_cases(branch, facts_.dichotomy(fraction - Polynomial(ceiling)));
    }
    return {};
  }

  static std::optional<std::size_t> fellow_quotient(const Table& table, std::size_t column) {
    const auto divisor = [&](std::size_t at) {
      mpz_class largest;
      for (const Constraint& row : table.rows) largest = std::max<mpz_class>(largest, abs(row[at]));
      return largest;
    };
    for (std::size_t other = 1; other <= table.monomials.size() && divisor(column) > 1; ++other) {
      if (other != column && divisor(other) == divisor(column)) return other;
    }
    return std::nullopt;
  }

  /// Adds products of linear facts that the point does not meet. Returns whether there were any.
  bool add_products(Branch& branch, const Point& point) {
    std::set<Atom> multiplied;
    for (const auto& [monomial, value] : point) {
      if (monomial.size() == 2) multiplied.insert(monomial.begin(), monomial.end());
    }
    FactList factors;
    for (const Atom atom : multiplied) factors.push_back(facts_.natural(atom));
    for (const auto& [fact, factor, excess] : branch.rows) {
      const auto is_multiplied = [&](const Monomial& monomial) {
        return monomial.empty() || (monomial.size() == 1 && multiplied.contains(monomial.front()));
      };
      if (!factor &&
          std::ranges::all_of(facts_[fact].excess.terms() | std::views::keys, is_multiplied))
        factors.push_back(fact);
    }
    solver_.budget.spend(factors.size() * factors.size());
    const std::size_t before = branch.rows.size();
    const auto has_column = [&](const Monomial& monomial) {
      return monomial.size() < 2 || point.contains(monomial);
    };
    for (auto first = factors.begin(); first != factors.end(); ++first) {
      for (auto second = first; second != factors.end(); ++second) {
        Polynomial product = facts_[*first].excess * facts_[*second].excess;
        if (std::ranges::all_of(product.terms() | std::views::keys, has_column) &&
            value_at(product, point) < 0)
          add_row(branch, {*first, *second, &products_.emplace_back(std::move(product))});
      }
    }
    return branch.rows.size() > before;
  }

  Facts& facts_;
  Relevance relevance_;
  std::deque<Polynomial> products_;
  Solver& solver_;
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

Verdict decide(Facts& facts, const FactList& hypotheses, Solver& solver) {
  return Refuter(facts, hypotheses, solver).run(hypotheses);
}

}  // namespace ctc::translate
