#include "frontend/syntax/sugar.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/text/unicode.hpp"

namespace ctc::frontend {
namespace {

using namespace syntax;

bool spread_column(Forest& forest, Match& match, std::size_t column) {
  const auto* tuple = forest.as<Apply>(match.scrutinees[column]);
  const auto* head = tuple != nullptr ? forest.as<Constructor>(tuple->function) : nullptr;
  if (head == nullptr || !is_tuple(head->type)) return false;
  const auto is_apart = [&](const Clause& clause) {
    const Pattern& pattern = clause.patterns[column];
    return pattern.constructor == *head ||
           (pattern.matches_anything() && forest.binders[*pattern.rest].name.empty());
  };
  if (!std::ranges::all_of(match.clauses, is_apart)) return false;
  const auto offset = static_cast<std::ptrdiff_t>(column);
  for (auto& [patterns, body] : match.clauses) {
    std::vector<Pattern> parts = std::move(patterns[column].fields);
    while (parts.size() < tuple->arguments.size()) {
      const Location location = patterns[column].location;
      parts.push_back({.rest = forest.binders.add({"", location, {}}), .location = location});
    }
    patterns.insert(patterns.erase(patterns.begin() + offset),
                    std::make_move_iterator(parts.begin()), std::make_move_iterator(parts.end()));
  }
  match.scrutinees.insert(match.scrutinees.erase(match.scrutinees.begin() + offset),
                          tuple->arguments.begin(), tuple->arguments.end());
  return true;
}

bool is_case_of_zero(const Forest& forest, const Fold::Case& one) {
  const Pattern& pattern = one.pattern;
  return !pattern.is_of_data() && pattern.offset == 0 && one.previous.empty() &&
         (!pattern.rest || text::is_among(forest.binders[*pattern.rest].name, " z Z "));
}

bool is_case_of_successor(const Fold::Case& one) {
  return one.pattern.rest && one.pattern.offset == 1 && one.previous.size() <= 1;
}

}  // namespace

Match without_written_tuples(Forest& forest, Match match) {
  for (std::size_t column = 0; column < match.scrutinees.size();) {
    if (!spread_column(forest, match, column)) ++column;
  }
  return match;
}

ExpressionId recursor_by_cases(Forest& forest, ExpressionId recursor, ExpressionId subject,
                               std::vector<Fold::Case> cases) {
  const Location start = forest.expressions[recursor].location;
  const bool is_on_numbers = std::ranges::any_of(cases, [](const Fold::Case& one) {
    return !one.pattern.is_of_data() && !one.pattern.matches_anything();
  });
  if (!is_on_numbers) return forest.expressions.add({Fold{subject, std::move(cases)}, start});

  if (cases.front().pattern.offset > 0) std::ranges::reverse(cases);
  if (cases.size() != 2 || !is_case_of_zero(forest, cases[0]) || !is_case_of_successor(cases[1]))
    refuse(start, "`rec` on a number has the two cases `0 => b` and `succ x with y => e`");
  auto& [pattern, previous, step] = cases[1];
  if (previous.empty()) previous.push_back(forest.binders.add({"", pattern.location, {}}));
  for (const BinderId parameter : {previous.front(), *pattern.rest})
    step = forest.expressions.add({Function{parameter, step}, pattern.location});
  return forest.expressions.add({Apply{recursor, {cases[0].body, step, subject}}, start});
}

}  // namespace ctc::frontend
