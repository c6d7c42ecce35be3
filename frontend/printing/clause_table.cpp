#include "frontend/printing/clause_table.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "base/visit.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

// These keep the table's size, and the search for leaves that are alike, linear in the tree.
constexpr std::size_t most_columns = 12;
constexpr std::size_t deepest_pattern = 256;
constexpr std::size_t most_defaults_tried = 8;

/// Equality up to the names of bound variables.
class Likeness {
 public:
  explicit Likeness(const Program& program) : program_(program) {}

  bool holds(TermId left, TermId right) {
    const Form& first = program_.terms[left].form;
    const Form& second = program_.terms[right].form;
    if (first.index() != second.index() || program_.type_of(left) != program_.type_of(right) ||
        !same_label(first, right)) {
      return false;
    }
    std::vector<VariableId> binders;
    for_each_binder(second, [&](VariableId variable) { binders.push_back(variable); });
    auto binder = binders.begin();
    for_each_binder(first, [&](VariableId variable) { renamed_[variable] = *binder++; });
    return std::ranges::equal(children_of(first), children_of(second),
                              [&](TermId one, TermId other) { return holds(one, other); });
  }

 private:
  static std::vector<TermId> children_of(const Form& form) {
    std::vector<TermId> children;
    for_each_child(form, [&](TermId child) { children.push_back(child); });
    return children;
  }

  bool same_label(const Form& form, TermId other) {
    return by_cases(
        form,
        [&](const Local& local) {
          const auto bound = renamed_.find(local.variable);
          return is_variable(program_, other,
                             bound != renamed_.end() ? bound->second : local.variable);
        },
        [&](const Global& global) {
          return global.definition == program_.as<Global>(other)->definition;
        },
        [&](const Numeral& numeral) { return numeral.value == program_.as<Numeral>(other)->value; },
        [&](const Operation& operation) {
          return operation.primitive == program_.as<Operation>(other)->primitive;
        },
        [](const auto&) { return true; });
  }

  const Program& program_;
  std::unordered_map<VariableId, VariableId> renamed_;
};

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
        return Likeness(program_).holds(model, clause.body);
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
