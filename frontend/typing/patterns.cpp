#include "frontend/typing/patterns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <deque>
#include <ranges>
#include <unordered_set>
#include <vector>

#include "core/need.hpp"
#include "frontend/syntax/hints.hpp"

namespace ctc::frontend {
namespace {

using core::Primitive;
using core::TermId;
using core::VariableId;
using syntax::Clause;
using syntax::Pattern;

// Gaps up to these are always chains.
constexpr unsigned longest_plain_chain = 16;
constexpr unsigned longest_recursive_chain = 64;

constexpr std::size_t rows_per_step = 32;

/// What a branch of the tree knows about a scrutinee, or a field of one: that it is `depth` or
/// more, or has `constructor`. The columns for its fields then come straight after it.
struct Column {
  mpz_class depth;

  struct Remainder {
    mpz_class depth;
    VariableId variable;
  };

  /// The scrutinee less each depth that the branch has passed, in increasing order.
  std::vector<Remainder> remainders;

  /// Every clause that is left fits this column.
  bool settled = false;

  std::optional<std::size_t> constructor{};

  [[nodiscard]] VariableId variable() const { return remainders.front().variable; }
};

/// A clause, with what it asks of each column. Null asks nothing.
struct Row {
  const Clause* clause;
  std::vector<const Pattern*> patterns;
};

std::vector<const Row*> pointers_to(const std::deque<Row>& rows) {
  std::vector<const Row*> pointers;
  for (const Row& row : rows) pointers.push_back(&row);
  return pointers;
}

class MatchCompiler {
 public:
  MatchCompiler(const MatchContext& context, std::span<const VariableId> scrutinees,
                bool is_by_need, Location location)
      : context_(context), program_(context.program), is_by_need_(is_by_need), location_(location) {
    for (const VariableId scrutinee : scrutinees) columns_.push_back({0, {{0, scrutinee}}});
  }

  using Rows = std::vector<const Row*>;

  TermId compile(const Rows& rows) {
    if (rows.empty()) report_missing_case();
    context_.budget.spend(1 + (rows.size() / rows_per_step), location_);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (!surely_fits(rows.front()->patterns[column], columns_[column]))
        return type_of(column).is_data() ? split_data(rows, column) : split(rows, column);
    }
    reached_.insert(rows.front()->clause);
    return leaf(*rows.front());
  }

  void warn_of_unreached(std::span<const Clause> clauses) const {
    std::string hint;
    for (const Clause& clause : clauses) {
      if (!reached_.contains(&clause)) {
        context_.warnings.try_emplace(
            clause.patterns.front().location,
            "this clause is unreachable: the clauses above it fit all that it does" + hint);
      }
      for (const Pattern& pattern : clause.patterns) {
        const std::string name =
            pattern.matches_anything() ? context_.forest.binders[*pattern.rest].name : "";
        if (const auto ours = hint_at_our_spelling(name))
          hint = fmt::format("; `{}` there is a variable, and {}", name, *ours);
      }
    }
  }

 private:
  static bool surely_fits(const Pattern* pattern, const Column& column) {
    return pattern == nullptr || column.settled ||
           (pattern->rest && pattern->offset <= column.depth);
  }

  [[nodiscard]] core::Type type_of(std::size_t column) const {
    return program_.type_of(columns_[column].variable());
  }

  TermId split_data(const Rows& rows, std::size_t index) {
    core::Case result{program_.local(columns_[index].variable()), {}};
    const auto after = static_cast<std::ptrdiff_t>(index) + 1;
    columns_[index].settled = true;
    for (const core::Constructor& constructor : type_of(index).constructors()) {
      columns_[index].constructor = result.arms.size();
      const std::vector<VariableId> fields = program_.fresh(constructor.fields);
      for (const VariableId field : std::views::reverse(fields))
        columns_.insert(columns_.begin() + after, {0, {{0, field}}});
      if (!is_by_need_) context_.evaluated.insert(fields.begin(), fields.end());
      const std::deque<Row> fitting = rows_under(rows, index, fields.size());
      result.arms.push_back({fields, {}, compile(pointers_to(fitting))});
      columns_.erase(columns_.begin() + after, columns_.begin() + after + std::ssize(fields));
    }
    columns_[index].settled = false;
    columns_[index].constructor.reset();
    return program_.add(std::move(result), location_);
  }

  /// The rows that fit the constructor of a column, with patterns for its `width` fields.
  std::deque<Row> rows_under(const Rows& rows, std::size_t index, std::size_t width) {
    context_.budget.spend(rows.size() * columns_.size() / rows_per_step, location_);
    std::deque<Row> fitting;
    for (const Row* row : rows) {
      const Pattern* pattern = row->patterns[index];
      const bool has_fields = pattern != nullptr && pattern->constructor;
      if (has_fields && pattern->constructor->index != columns_[index].constructor) continue;
      auto& patterns = fitting.emplace_back(*row).patterns;
      patterns.insert(patterns.begin() + static_cast<std::ptrdiff_t>(index) + 1, width, nullptr);
      for (std::size_t field = 0; has_fields && field < width; ++field)
        patterns[index + 1 + field] = &pattern->fields[field];
    }
    return fitting;
  }

  /// The first pattern of a column that has anything to say, as successors are taken off.
  [[nodiscard]] const Pattern& next_pattern(const Rows& rows, std::size_t index) const {
    const Pattern* least = rows.front()->patterns[index];
    for (const Row* row : rows) {
      const Pattern* pattern = row->patterns[index];
      if (!surely_fits(pattern, columns_[index]) && pattern->offset < least->offset)
        least = pattern;
    }
    return *least;
  }

  /// How many successors to take off at once.
  [[nodiscard]] mpz_class stride(const Pattern& next, const Column& column) const {
    const mpz_class gap = next.offset - column.depth;
    const unsigned longest = context_.is_recursive ? longest_recursive_chain : longest_plain_chain;
    return gap <= longest || context_.chains.contains(next.location) ? mpz_class(1) : gap;
  }

  TermId split(const Rows& rows, std::size_t index) {
    // The branches insert columns, so no reference to this one would last.
    const auto column = [&]() -> Column& { return columns_[index]; };
    const Pattern& next = next_pattern(rows, index);
    const mpz_class step = stride(next, column());
    const VariableId tested = column().remainders.back().variable;
    Rows low;
    Rows high;
    for (const Row* row : rows) {
      const Pattern* pattern = row->patterns[index];
      if (pattern == nullptr || pattern->offset <= column().depth) low.push_back(row);
      if (pattern == nullptr || pattern->offset > column().depth || pattern->rest)
        high.push_back(row);
    }

    column().settled = true;
    const TermId if_low = compile(low);
    column().settled = false;

    const VariableId remainder = program_.fresh(core::Type());
    column().depth += step;
    column().remainders.push_back({column().depth, remainder});
    const TermId if_high = compile(high);
    column().remainders.pop_back();
    column().depth -= step;

    if (step == 1) {
      return program_.add(core::Match{program_.local(tested), if_low, remainder, if_high},
                          location_);
    }
    const auto with_step = [&](Primitive primitive) {
      return program_.operation(primitive, {program_.local(tested), program_.numeral(step)});
    };
    const VariableId unused = program_.fresh(core::Type());
    if (context_.is_recursive) context_.gaps.emplace(unused, Gap{next.location, step, tested});
    return program_.add(
        core::Match{with_step(Primitive::GreaterEqual), if_low, unused,
                    program_.add(core::Let{remainder, with_step(Primitive::Subtract), if_high})},
        location_);
  }

  TermId leaf(const Row& row) {
    for (std::size_t index = 0; index < columns_.size(); ++index) {
      if (row.patterns[index] == nullptr || !row.patterns[index]->rest) continue;
      const Pattern& pattern = *row.patterns[index];
      const VariableId variable =
          std::ranges::lower_bound(columns_[index].remainders, pattern.offset, std::less<>(),
                                   &Column::Remainder::depth)
              ->variable;
      context_.bind(*pattern.rest, variable);
      std::string& name = program_.variables[variable].name;
      if (name.empty()) name = context_.forest.binders[*pattern.rest].name;
    }
    return context_.elaborate(row.clause->body);
  }

  /// What a pattern may be without parentheses.
  enum class Place : std::uint8_t { Any, Head, Field };

  /// What the branch knows of the column at `next`, which is moved past it and its fields.
  std::string known_value(std::size_t& next, Place place) const {
    const core::Type type = type_of(next);
    const Column& column = columns_[next++];
    if (type.is_number()) return column.depth.get_str();
    if (!column.constructor) return "_";
    const auto& [name, fields] = type.constructors()[*column.constructor];
    if (fields.empty()) return name;
    if (type.is_list()) {
      const std::string head = known_value(next, Place::Head);
      const std::string text = head + " :: " + known_value(next, Place::Any);
      return place == Place::Any ? text : "(" + text + ")";
    }
    std::vector<std::string> parts;
    while (parts.size() < fields.size())
      parts.push_back(known_value(next, type.is_tuple() ? Place::Any : Place::Field));
    if (type.is_tuple()) return fmt::format("({})", fmt::join(parts, ", "));
    const std::string text = fmt::format("{} {}", name, fmt::join(parts, " "));
    return place == Place::Field ? "(" + text + ")" : text;
  }

  [[noreturn]] void report_missing_case() const {
    std::vector<std::string> values;
    for (std::size_t next = 0; next < columns_.size();)
      values.push_back(known_value(next, Place::Any));
    refuse(location_,
           fmt::format("a case is missing: no clause fits `{}`", fmt::join(values, ", ")));
  }

  const MatchContext& context_;
  core::Program& program_;
  bool is_by_need_;
  Location location_;
  std::vector<Column> columns_;
  std::unordered_set<const Clause*> reached_;
};

std::size_t constructors_in(const Pattern& pattern) {
  std::size_t count = pattern.constructor ? 1 : 0;
  for (const Pattern& field : pattern.fields) count += constructors_in(field);
  return count;
}

/// The first `count` matches of `tree`, which each have one arm, made to wait until they are
/// needed.
TermId by_need(core::Program& program, TermId tree, std::size_t count,
               const std::unordered_set<VariableId>& evaluated) {
  if (count == 0) return tree;
  core::Case form = *program.as<core::Case>(tree);
  core::Arm& arm = form.arms.front();
  arm.body = by_need(program, arm.body, count - 1, evaluated);
  std::vector<VariableId> parts = arm.fields;
  parts.push_back(program.as<core::Local>(form.scrutinee)->variable);
  if (evaluated.contains(parts.back()) || surely_needs(program, arm.body, parts))
    return program.add(std::move(form), program.terms[tree].location);
  std::vector<core::Binding> projections;
  for (std::size_t index = 0; index < arm.fields.size(); ++index)
    projections.push_back({arm.fields[index], program.component(form.scrutinee, index)});
  return program.let(projections, arm.body);
}

}  // namespace

TermId compile_match(const MatchContext& context, std::span<const VariableId> scrutinees,
                     const syntax::Match& match, Location location) {
  std::deque<Row> rows;
  for (const Clause& clause : match.clauses) {
    Row& row = rows.emplace_back(Row{&clause, {}});
    for (const Pattern& pattern : clause.patterns) row.patterns.push_back(&pattern);
  }
  MatchCompiler compiler(context, scrutinees, match.is_by_need, location);
  const TermId tree = compiler.compile(pointers_to(rows));
  compiler.warn_of_unreached(match.clauses);
  if (!match.is_by_need) return tree;
  std::size_t count = 0;
  for (const Pattern& pattern : match.clauses.front().patterns) count += constructors_in(pattern);
  return by_need(context.program, tree, count, context.evaluated);
}

}  // namespace ctc::frontend
