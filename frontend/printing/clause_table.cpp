#include "frontend/printing/clause_table.hpp"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "core/likeness.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

// These keep the table's size, and the search for leaves that are alike, linear in the tree.
constexpr std::size_t most_columns = 12;
constexpr std::size_t deepest_pattern = 256;
constexpr std::size_t most_defaults_tried = 8;

class Tabulator {
 public:
  Tabulator(const Program& program, FreeVariables& free) : program_(program), free_(free) {}

  ClauseTable run(const Match& root) && {
    table_.columns.push_back(root.scrutinee);
    patterns_.resize(most_columns);
    split(root, 0);
    for (auto& clause : table_.clauses) clause.patterns.resize(table_.columns.size());
    merge_defaults();
    return std::move(table_);
  }

 private:
  using Pattern = ClauseTable::Pattern;

  bool uses_any(TermId term, const Pattern& pattern) {
    return std::ranges::any_of(pattern.predecessors,
                               [&](VariableId variable) { return free_.occurs(variable, term); });
  }

  /// The column in which `match` can go on, when `last` was the one tested before.
  std::optional<std::size_t> column_for(const Match& match, std::size_t last) {
    const auto* tested = program_.as<Local>(match.scrutinee);
    if (tested == nullptr) return std::nullopt;
    if (bound_.contains(tested->variable)) {
      const Pattern& pattern = patterns_[last];
      const bool goes_on = !pattern.exact && pattern.predecessors.back() == tested->variable &&
                           pattern.predecessors.size() < deepest_pattern &&
                           !uses_any(match.if_zero, pattern);
      return goes_on ? std::optional(last) : std::nullopt;
    }
    auto& columns = table_.columns;
    const auto index = static_cast<std::size_t>(
        std::ranges::find_if(
            columns,
            [&](TermId column) { return is_variable(program_, column, tested->variable); }) -
        columns.begin());
    if (index <= last || index == most_columns) return std::nullopt;
    if (index == columns.size()) columns.push_back(match.scrutinee);
    return index;
  }

  void add(TermId term, std::size_t last) {
    const auto* match = program_.as<Match>(term);
    if (const auto column = match != nullptr ? column_for(*match, last) : std::nullopt)
      return split(*match, *column);
    table_.clauses.push_back({patterns_, term});
  }

  void split(const Match& match, std::size_t column) {
    Pattern& pattern = patterns_[column];
    pattern.exact = true;
    add(match.if_zero, column);
    pattern.exact = false;
    pattern.predecessors.push_back(match.predecessor);
    bound_.insert(match.predecessor);
    add(match.if_successor, column);
    pattern.predecessors.pop_back();
  }

  void merge_defaults() {
    const auto is_closed = [&](const ClauseTable::Clause& clause) {
      return std::ranges::none_of(
          clause.patterns, [&](const Pattern& pattern) { return uses_any(clause.body, pattern); });
    };
    const auto is_like = [&](TermId model) {
      return [&, model](const ClauseTable::Clause& clause) {
        return are_alike(program_, model, clause.body);
      };
    };
    auto& clauses = table_.clauses;
    std::optional<TermId> best;
    std::ptrdiff_t most = 1;
    for (std::size_t index = 0; index < std::min(clauses.size(), most_defaults_tried); ++index) {
      const auto count = is_closed(clauses[index])
                             ? std::ranges::count_if(clauses, is_like(clauses[index].body))
                             : 0;
      if (count > most && count < std::ssize(clauses)) {
        best = clauses[index].body;
        most = count;
      }
    }
    if (!best) return;
    std::erase_if(clauses, is_like(*best));
    clauses.push_back({std::vector<Pattern>(table_.columns.size()), *best});
  }

  const Program& program_;
  FreeVariables& free_;
  ClauseTable table_;
  std::vector<Pattern> patterns_;
  std::unordered_set<VariableId> bound_;
};

}  // namespace

ClauseTable clause_table_of(const Program& program, FreeVariables& free, const Match& match) {
  return Tabulator(program, free).run(match);
}

}  // namespace ctc::frontend
