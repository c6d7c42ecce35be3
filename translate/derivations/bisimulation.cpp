#include "translate/derivations/bisimulation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ctc::translate {
namespace {

using namespace core;

class Partition {
 public:
  explicit Partition(std::size_t size) : parent_(size), weight_(size, 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// Returns whether they were apart.
  bool merge(std::size_t one, std::size_t other) {
    one = find(one);
    other = find(other);
    if (one == other) return false;
    if (weight_[one] < weight_[other]) std::swap(one, other);
    parent_[other] = one;
    weight_[one] += weight_[other];
    return true;
  }

 private:
  std::size_t find(std::size_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  std::vector<std::size_t> parent_;
  std::vector<std::size_t> weight_;
};

bool are_alike(const Step& one, const Step& other) {
  return one.rule == other.rule && one.conclusion == other.conclusion &&
         (one.rule != Rule::Construct || one.constructor == other.constructor) &&
         (!has_principal(one.rule) || one.principal == other.principal);
}

}  // namespace

std::optional<std::vector<StepPair>> first_difference(const ClosedDerivation& first,
                                                      const ClosedDerivation& second) {
  struct Visit {
    StepPair pair;
    std::size_t below;
  };
  Partition classes(first.steps.size() + second.steps.size());
  std::vector<Visit> queue{{{first.root, second.root}, 0}};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const StepPair pair = queue[next].pair;
    if (!classes.merge(index_of(pair.first), first.steps.size() + index_of(pair.second))) continue;
    const Step& one = first.steps[pair.first];
    const Step& other = second.steps[pair.second];
    if (!are_alike(one, other)) {
      std::vector path{pair};
      for (std::size_t at = next; at != 0;) path.push_back(queue[at = queue[at].below].pair);
      std::ranges::reverse(path);
      return path;
    }
    for (std::size_t side = 0; side < one.premisses.size(); ++side)
      queue.push_back({{one.premisses[side], other.premisses[side], side}, next});
  }
  return std::nullopt;
}

}  // namespace ctc::translate
