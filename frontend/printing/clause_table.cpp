#include "frontend/printing/clause_table.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "core/likeness.hpp"

namespace ctc::frontend {
namespace {

using namespace core;

// These keep the table's size, and the search for leaves that are alike, linear in the tree.
constexpr std::size_t most_columns = 12;
constexpr std::size_t deepest_pattern = 256;
constexpr std::size_t most_constructors_in_a_clause = 24;
constexpr std::size_t most_defaults_tried = 8;

/// Where what is alike is written once. Both at once would not do: a leaf that is left to the last
/// clause could be caught by an earlier one.
enum class Merging : std::uint8_t { Leaves, Arms };

class Tabulator {
 public:
  Tabulator(const Program& program, FreeVariables& free, Columns columns, Merging merging)
      : program_(program), free_(free), columns_(columns), merging_(merging) {}

  std::optional<ClauseTable> run(const Form& root) && {
    patterns_.resize(most_columns);
    if (const auto* match = std::get_if<Match>(&root)) {
      table_.columns.push_back(match->scrutinee);
      split(*match, {0});
    } else {
      const Case& form = std::get<Case>(root);
      table_.columns.push_back(form.scrutinee);
      if (!split(form, {0})) return std::nullopt;
    }
    for (auto& clause : table_.clauses) clause.patterns.resize(table_.columns.size());
    if (merging_ == Merging::Leaves) merge_defaults();
    return std::move(table_);
  }

 private:
  using Pattern = ClauseTable::Pattern;

  /// A column, then a field of that, and so on. Places are tested in increasing order.
  using Place = std::vector<std::size_t>;

  Pattern& at(std::span<const std::size_t> place) {
    Pattern* pattern = &patterns_[place.front()];
    for (const std::size_t field : place.subspan(1)) pattern = &pattern->fields[field];
    return *pattern;
  }

  bool uses_any(TermId term, std::span<const VariableId> variables) {
    return std::ranges::any_of(variables,
                               [&](VariableId variable) { return free_.occurs(variable, term); });
  }

  bool uses_any(TermId term, const Pattern& pattern) {
    return uses_any(term, pattern.predecessors) ||
           (pattern.field && free_.occurs(*pattern.field, term)) ||
           std::ranges::any_of(pattern.fields,
                               [&](const Pattern& field) { return uses_any(term, field); });
  }

  /// The variable at a place, if its pattern takes away its name.
  std::optional<VariableId> rebuilt_at(std::span<const std::size_t> place) {
    if (place.size() > 1) return at(place).field;
    const auto* column = program_.as<Local>(table_.columns[place.front()]);
    if (columns_ == Columns::Named || column == nullptr) return std::nullopt;
    return column->variable;
  }

  /// Whether `term` has to rebuild what is at `place`, or anything that holds it.
  bool rebuilds(TermId term, std::span<const std::size_t> place) {
    for (; !place.empty(); place = place.first(place.size() - 1)) {
      const auto whole = rebuilt_at(place);
      if (whole && free_.occurs(*whole, term)) return true;
    }
    return false;
  }

  /// The place, right of `last`, at which a field or a column can be tested. It may be a new
  /// column.
  std::optional<Place> place_after(const Place& last, VariableId tested) {
    Place place;
    if (const auto bound = bound_.find(tested); bound != bound_.end()) {
      place = bound->second;
    } else {
      const auto column = std::ranges::find_if(
          table_.columns, [&](TermId term) { return is_variable(program_, term, tested); });
      place = {static_cast<std::size_t>(column - table_.columns.begin())};
    }
    return place > last && place.front() < most_columns ? std::optional(place) : std::nullopt;
  }

  std::optional<Place> place_for(const Match& match, VariableId tested, const Place& last) {
    const Pattern& pattern = at(last);
    const bool goes_on = !pattern.exact && !pattern.predecessors.empty() &&
                         pattern.predecessors.back() == tested &&
                         pattern.predecessors.size() < deepest_pattern &&
                         !uses_any(match.if_zero, pattern.predecessors);
    auto place = goes_on ? std::optional(last) : place_after(last, tested);
    if (!place || place->size() == 1) return place;
    // A field that is only tested reads better in an `if`.
    const bool helps = goes_on || free_.occurs(match.predecessor, match.if_successor);
    return helps && !rebuilds(match.if_zero, *place) ? place : std::nullopt;
  }

  /// Makes a test part of the table, if it can be.
  bool join(TermId term, const Place& last) {
    const auto* match = program_.as<Match>(term);
    const auto* cases = program_.as<Case>(term);
    if (match == nullptr && cases == nullptr) return false;
    const TermId scrutinee = match != nullptr ? match->scrutinee : cases->scrutinee;
    const auto* tested = program_.as<Local>(scrutinee);
    if (tested == nullptr) return false;
    const auto place = match != nullptr ? place_for(*match, tested->variable, last)
                                        : place_after(last, tested->variable);
    if (!place) return false;
    const bool is_new = place->front() == table_.columns.size();
    if (is_new) table_.columns.push_back(scrutinee);
    if (match != nullptr) {
      split(*match, *place);
      return true;
    }
    if (constructors_ < most_constructors_in_a_clause && split(*cases, *place)) return true;
    if (is_new) table_.columns.pop_back();
    return false;
  }

  void add(TermId term, const Place& last) {
    if (!join(term, last)) table_.clauses.push_back({patterns_, term});
  }

  void split(const Match& match, const Place& place) {
    Pattern& pattern = at(place);
    pattern.exact = true;
    add(match.if_zero, place);
    pattern.exact = false;
    pattern.predecessors.push_back(match.predecessor);
    bound_[match.predecessor] = place;
    add(match.if_successor, place);
    pattern.predecessors.pop_back();
  }

  /// The arms that one pattern for anything can stand for, after all the others.
  std::vector<bool> left_to_default(const Case& form, const Place& place) {
    const auto is_closed = [&](const Arm& arm) { return !uses_any(arm.body, arm.fields); };
    const auto whole = rebuilt_at(place);
    std::vector<bool> best(form.arms.size());
    std::ptrdiff_t most = 0;
    std::size_t tried = 0;
    for (const Arm& model : form.arms) {
      if (merging_ != Merging::Arms || !is_closed(model) || ++tried > most_defaults_tried) continue;
      std::vector<bool> alike;
      for (const Arm& arm : form.arms) alike.push_back(are_alike(program_, model.body, arm.body));
      const auto count = std::ranges::count(alike, true);
      // Even one arm gains, if it then has a name for the whole.
      const bool gains = count > 1 || (whole && free_.occurs(*whole, model.body));
      if (!gains || count <= most || count == std::ssize(alike)) continue;
      best = std::move(alike);
      most = count;
    }
    return best;
  }

  /// Adds nothing, and says so, if a body would have to rebuild a constant.
  bool split(const Case& form, const Place& place) {
    const std::vector<bool> is_left = left_to_default(form, place);
    for (std::size_t index = 0; index < form.arms.size(); ++index) {
      const Arm& arm = form.arms[index];
      if (!is_left[index] && arm.fields.empty() && rebuilds(arm.body, place)) return false;
    }
    Pattern& pattern = at(place);
    std::optional<TermId> otherwise;
    ++constructors_;
    for (std::uint32_t index = 0; index < form.arms.size(); ++index) {
      const Arm& arm = form.arms[index];
      if (is_left[index]) {
        otherwise = otherwise.value_or(arm.body);
        continue;
      }
      pattern.constructor = index;
      for (const VariableId field : arm.fields) {
        (bound_[field] = place).push_back(pattern.fields.size());
        pattern.fields.push_back({.field = field});
      }
      add(arm.body, place);
      pattern.fields.clear();
    }
    --constructors_;
    pattern.constructor.reset();
    if (otherwise) add(*otherwise, place);
    return true;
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
  Columns columns_;
  Merging merging_;
  ClauseTable table_;
  std::vector<Pattern> patterns_;
  std::unordered_map<VariableId, Place> bound_;
  std::size_t constructors_ = 0;  ///< In `patterns_`.
};

}  // namespace

std::optional<ClauseTable> clause_table_of(const Program& program, FreeVariables& free,
                                           const Form& root, Columns columns) {
  auto by_arms = Tabulator(program, free, columns, Merging::Arms).run(root);
  auto by_leaves = Tabulator(program, free, columns, Merging::Leaves).run(root);
  return by_leaves && (!by_arms || by_leaves->clauses.size() < by_arms->clauses.size())
             ? std::move(by_leaves)
             : std::move(by_arms);
}

}  // namespace ctc::frontend
