#include "support/size_change.hpp"

#include <algorithm>
#include <set>

namespace ctc::testing {
namespace {

bool shrinks_in_place(const SizeChange& loop) {
  for (std::size_t index = 0; index < loop.matrix.size(); ++index) {
    if (loop.matrix[index][index] == Change::Smaller) return true;
  }
  return false;
}

}  // namespace

SizeChange followed_by(const SizeChange& first, const SizeChange& second) {
  SizeChange both = first;
  both.to = second.to;
  for (std::size_t row = 0; row < both.matrix.size(); ++row) {
    std::vector<Change>& cells = both.matrix[row];
    cells.assign(second.matrix.front().size(), Change::Unknown);
    for (std::size_t middle = 0; middle < second.matrix.size(); ++middle) {
      const Change early = first.matrix[row][middle];
      if (early == Change::Unknown) continue;
      for (std::size_t column = 0; column < cells.size(); ++column) {
        const Change late = second.matrix[middle][column];
        if (late != Change::Unknown) cells[column] = std::max({cells[column], early, late});
      }
    }
  }
  return both;
}

bool terminates_by_size_change(std::span<const SizeChange> calls) {
  std::set<SizeChange> closure;
  for (std::vector<SizeChange> pending(calls.begin(), calls.end()); !pending.empty();) {
    const auto [path, is_new] = closure.insert(pending.back());
    pending.pop_back();
    if (!is_new) continue;
    if (path->from == path->to && !shrinks_in_place(*path) && followed_by(*path, *path) == *path)
      return false;
    for (const SizeChange& call : calls) {
      if (call.from == path->to) pending.push_back(followed_by(*path, call));
    }
  }
  return true;
}

}  // namespace ctc::testing
