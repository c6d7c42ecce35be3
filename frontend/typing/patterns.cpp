#include "frontend/typing/patterns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>
#include <vector>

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

/// What a branch of the tree knows about one scrutinee: that it is `depth` or more.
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
};

class MatchCompiler {
 public:
  MatchCompiler(const MatchContext& context, std::span<const VariableId> scrutinees,
                Location location)
      : context_(context), program_(context.program), location_(location) {
    for (const VariableId scrutinee : scrutinees) columns_.push_back({0, {{0, scrutinee}}});
  }

  using Rows = std::vector<const Clause*>;

  TermId compile(const Rows& rows) {
    if (rows.empty()) report_missing_case();
    context_.budget.spend(1 + (rows.size() / rows_per_step), location_);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (!surely_fits(rows.front()->patterns[column], columns_[column]))
        return split(rows, column);
    }
    reached_.insert(rows.front());
    return leaf(*rows.front());
  }

  void warn_of_unreached(const Rows& rows) const {
    std::string hint;
    for (const Clause* row : rows) {
      if (!reached_.contains(row)) {
        context_.warnings.try_emplace(
            row->patterns.front().location,
            "this clause is unreachable: the clauses above it fit all that it does" + hint);
      }
      for (const Pattern& pattern : row->patterns) {
        const std::string name =
            pattern.matches_anything() ? context_.forest.binders[*pattern.rest].name : "";
        if (const auto ours = hint_at_our_spelling(name))
          hint = fmt::format("; `{}` there is a variable, and {}", name, *ours);
      }
    }
  }

 private:
  static bool surely_fits(const Pattern& pattern, const Column& column) {
    return column.settled || (pattern.rest && pattern.offset <= column.depth);
  }

  /// The first pattern of a column that has anything to say, as successors are taken off.
  [[nodiscard]] const Pattern& next_pattern(const Rows& rows, std::size_t index) const {
    const Pattern* least = &rows.front()->patterns[index];
    for (const Clause* row : rows) {
      const Pattern& pattern = row->patterns[index];
      if (!surely_fits(pattern, columns_[index]) && pattern.offset < least->offset)
        least = &pattern;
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
    Column& column = columns_[index];
    const Pattern& next = next_pattern(rows, index);
    const mpz_class step = stride(next, column);
    const VariableId tested = column.remainders.back().variable;
    Rows low;
    Rows high;
    for (const Clause* row : rows) {
      const Pattern& pattern = row->patterns[index];
      if (pattern.offset <= column.depth) low.push_back(row);
      if (pattern.offset > column.depth || pattern.rest) high.push_back(row);
    }

    column.settled = true;
    const TermId if_low = compile(low);
    column.settled = false;

    const VariableId remainder = program_.fresh(core::Type());
    column.depth += step;
    column.remainders.push_back({column.depth, remainder});
    const TermId if_high = compile(high);
    column.remainders.pop_back();
    column.depth -= step;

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

  TermId leaf(const Clause& clause) {
    for (std::size_t index = 0; index < columns_.size(); ++index) {
      const Pattern& pattern = clause.patterns[index];
      if (!pattern.rest) continue;
      const VariableId variable =
          std::ranges::lower_bound(columns_[index].remainders, pattern.offset, std::less<>(),
                                   &Column::Remainder::depth)
              ->variable;
      context_.bind(*pattern.rest, variable);
      std::string& name = program_.variables[variable].name;
      if (name.empty()) name = context_.forest.binders[*pattern.rest].name;
    }
    return context_.elaborate(clause.body);
  }

  [[noreturn]] void report_missing_case() const {
    std::vector<std::string> values;
    for (const Column& column : columns_) {
      const bool is_number = program_.type_of(column.remainders.front().variable).is_number();
      values.push_back(is_number ? column.depth.get_str() : "_");
    }
    refuse(location_,
           fmt::format("a case is missing: no clause fits `{}`", fmt::join(values, ", ")));
  }

  const MatchContext& context_;
  core::Program& program_;
  Location location_;
  std::vector<Column> columns_;
  std::unordered_set<const Clause*> reached_;
};

}  // namespace

TermId compile_match(const MatchContext& context, std::span<const VariableId> scrutinees,
                     std::span<const Clause> clauses, Location location) {
  MatchCompiler::Rows rows;
  for (const Clause& clause : clauses) rows.push_back(&clause);
  MatchCompiler compiler(context, scrutinees, location);
  const TermId tree = compiler.compile(rows);
  compiler.warn_of_unreached(rows);
  return tree;
}

}  // namespace ctc::frontend
