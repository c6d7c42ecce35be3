#include "frontend/typing/chain_search.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "frontend/typing/hidden_threads.hpp"
#include "kernel/derive.hpp"
#include "kernel/progress/progress.hpp"
#include "kernel/threads.hpp"

namespace ctc::frontend {
namespace {

using core::StepId;

// After these, a group that fails gets all its threads at once, so the search stays linear.
constexpr unsigned most_careful_rounds = 16;

// In a group that will be refused, chains serve only to keep the blame off its sound loops.
constexpr unsigned widest_hopeless_path = 10'000;

/// One attempt, as the kernel sees it.
class Attempt {
 public:
  using Threads = std::vector<HiddenThreads::Thread>;

  Attempt(core::Program resolved, const HiddenThreads& hidden, std::uint64_t budget)
      : evidence_(kernel::derive_as_written(std::move(resolved), core::System::CT, budget)),
        groups_(components_of(evidence_.derivation)),
        hidden_(hidden),
        budget_(budget),
        loops_(bad_loops_in(evidence_.derivation)) {
    if (!loops_.empty()) find_hopeless_groups();
  }

  [[nodiscard]] bool is_hopeless() const { return !hopeless_.empty(); }

  /// For each bad loop, the cheapest of its hidden threads.
  [[nodiscard]] Threads cheapest_threads() const {
    const auto cost = [&](const HiddenThreads::Thread& thread) {
      const mpz_class& width = hidden_.paths[thread.path].width;
      return std::tuple(width > budget_, thread.is_numeral, width);
    };
    Threads chosen;
    for (const std::vector<StepId>& loop : loops_) {
      Threads threads;
      for (const StepId step : loop) add_threads_at(step, threads);
      if (!threads.empty()) chosen.push_back(std::ranges::min(threads, {}, cost));
    }
    return chosen;
  }

  [[nodiscard]] Threads threads_of_failing_groups() const {
    Threads threads;
    for (const std::vector<StepId>& loop : loops_) {
      for (const std::uint32_t node : groups_.around(loop.front()).nodes)
        add_threads_at(StepId{node}, threads);
    }
    return threads;
  }

 private:
  [[nodiscard]] std::vector<std::vector<StepId>> bad_loops_in(const core::Derivation& steps) const {
    Budget budget("the search", budget_);
    return kernel::find_bad_loops(steps, budget);
  }

  /// Those with a bad loop among the calls from which nothing is hidden.
  void find_hopeless_groups() {
    core::Derivation rest = evidence_.derivation;
    for (const auto& [step, link] : evidence_.links) {
      if (hidden_.of_calls.contains(link.written)) rest[step].premisses.clear();
    }
    for (const std::vector<StepId>& loop : bad_loops_in(rest))
      hopeless_.insert(&groups_.around(loop.front()));
  }

  void add_threads_at(StepId step, Threads& threads) const {
    const auto link = evidence_.links.find(step);
    if (link == evidence_.links.end()) return;
    const auto call = hidden_.of_calls.find(link->second.written);
    if (call == hidden_.of_calls.end()) return;
    for (const HiddenThreads::Thread& thread : call->second) {
      if (hidden_.paths[thread.path].width <= widest_hopeless_path ||
          !hopeless_.contains(&groups_.around(step)))
        threads.push_back(thread);
    }
  }

  kernel::Evidence evidence_;
  Components groups_;
  const HiddenThreads& hidden_;
  std::uint64_t budget_;
  std::vector<std::vector<StepId>> loops_;
  std::set<const Component*> hopeless_;
};

}  // namespace

bool ChainSearch::widen(const core::Program& program, const Gaps& gaps) {
  if (gaps.empty()) return false;
  core::Program resolved = kernel::resolve_threads(program);
  const HiddenThreads hidden = hidden_threads(resolved, gaps);
  if (hidden.of_calls.empty()) return false;

  Attempt::Threads wanted;
  try {
    const Attempt attempt(std::move(resolved), hidden, budget_);
    wanted = ++round_ <= most_careful_rounds ? attempt.cheapest_threads()
                                             : attempt.threads_of_failing_groups();
    is_hopeless_ = attempt.is_hopeless();
  } catch (const Error&) {
    // The kernel ran out of budget. With more threads a measure may spare it the search.
    for (const auto& [call, threads] : hidden.of_calls)
      wanted.insert(wanted.end(), threads.begin(), threads.end());
  }

  const std::size_t before = chains_.size();
  Store<HiddenThreads::PathId, bool> is_taken(hidden.paths.size());
  for (const HiddenThreads::Thread& thread : wanted) {
    for (std::optional path = thread.path; path && !std::exchange(is_taken[*path], true);
         path = hidden.paths[*path].earlier)
      chains_.insert(hidden.paths[*path].pattern);
  }
  return chains_.size() > before;
}

}  // namespace ctc::frontend
