#include "kernel/progress/progress.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernel/progress/measure.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/random_calls.hpp"
#include "support/size_change.hpp"

namespace ctc::kernel {
namespace {

using testing::Change;
using testing::Choices;
using testing::SizeChange;

/// The same calls for the kernel and for the judge.
struct TwinGraphs {
  CallGraph graph;
  std::vector<SizeChange> changes;
};

TwinGraphs random_graphs(Choices& choices) {
  const auto below = [&](std::size_t bound) {
    return static_cast<std::uint32_t>(choices.below(bound));
  };
  std::vector<std::size_t> arities(1 + below(3));
  for (std::size_t& arity : arities) arity = 1 + below(4);
  TwinGraphs twins;
  for (std::uint32_t count = 1 + below(5); count > 0; --count) {
    Call call{below(arities.size()), below(arities.size()), {}};
    SizeChange& change = twins.changes.emplace_back(call.from, call.to, arities);
    call.arcs.resize(arities[call.to]);
    for (std::size_t position = 0; position < call.arcs.size(); ++position) {
      if (below(8) == 7) continue;
      const Arc arc = call.arcs[position] = {below(arities[call.from]), below(2) == 0};
      change.matrix[arc.source][position] = arc.strict ? Change::Smaller : Change::NoLarger;
    }
    twins.graph.add(call);
  }
  return twins;
}

bool is_bad_loop(const std::vector<SizeChange>& changes, const BadLoop& loop) {
  SizeChange whole = changes[index_of(loop.front())];
  for (const CallId id : std::span(loop).subspan(1)) {
    if (changes[index_of(id)].from != whole.to) return false;
    whole = followed_by(whole, changes[index_of(id)]);
  }
  return !testing::terminates_by_size_change({&whole, 1});
}

/// Returns the kernel's verdict, and throws if the judge has another.
bool judged_to_progress(const TwinGraphs& twins) {
  Budget budget("the test");
  const auto loop = find_bad_loop(twins.graph, budget);
  const auto is_bad = [&](const CallSet& cycle) {
    return search_compositions(twins.graph, cycle, budget).has_value();
  };
  if (std::ranges::any_of(cycles_of(twins.graph), is_bad) != loop.has_value())
    throw std::runtime_error("the exact stage alone has another verdict");
  if (loop && !is_bad_loop(twins.changes, *loop))
    throw std::runtime_error("the loop of a refusal is not a bad one");
  if (!loop && !testing::terminates_by_size_change(twins.changes))
    throw std::runtime_error("a graph that does not progress is accepted");
  return !loop;
}

TEST_CASE("the verdict on progress is the naive closure's and a refusal has a bad loop",
          "[random]") {
  int refused = 0;
  int accepted = 0;
  int accepted_without_measure = 0;
  const std::string failure = testing::counterexample({6000, 70'000}, [&](Choices& choices) {
    // A graph takes few choices, so a list has enough for several.
    constexpr std::size_t graphs = 12;
    for (std::size_t count = 0; count < graphs; ++count) {
      const TwinGraphs twins = random_graphs(choices);
      if (!judged_to_progress(twins)) {
        ++refused;
        continue;
      }
      ++accepted;
      const auto unmeasured = [&](const CallSet& cycle) {
        return !find_measure(twins.graph, cycle);
      };
      if (std::ranges::any_of(cycles_of(twins.graph), unmeasured)) ++accepted_without_measure;
    }
    return graphs;
  });
  CHECK(failure == "");
  CHECK(refused > 10'000);
  CHECK(accepted > 10'000);
  CHECK(accepted_without_measure > 80);
}

TEST_CASE("the verdict on progress from source text is the naive closure's", "[random]") {
  int accepted = 0;
  int refused = 0;
  int near_misses = 0;
  CHECK(testing::counterexample({1500, 1500}, [&](Choices& choices) -> std::size_t {
          const auto [text, progresses, is_near_miss] = testing::random_judged_program(choices);
          const std::string refusal = testing::refusal_of(text, core::System::CT);
          const bool is_on_progress = refusal.find("does not progress") != std::string::npos;
          testing::expect_same("checking", is_on_progress ? "no progress" : refusal,
                               progresses ? "" : "no progress", text);
          ++(progresses ? accepted : refused);
          near_misses += is_near_miss ? 1 : 0;
          return 1;
        }) == "");
  CHECK(accepted > 400);
  CHECK(refused > 300);
  CHECK(near_misses > 200);
}

TEST_CASE("measures settle the large families with no search") {
  constexpr std::uint32_t width = 60;
  const auto rotation = [](std::uint32_t by) {
    Arcs arcs;
    for (std::uint32_t position = 0; position < width; ++position)
      arcs.push_back({(position + by) % width, position == 0});
    return arcs;
  };
  CallGraph rotations;
  for (std::uint32_t by = 0; by < width; ++by) rotations.add({0, 0, rotation(by)});
  Arcs swap = rotation(0);
  std::swap(swap[0], swap[1]);
  rotations.add({0, 0, swap});
  CallGraph star;
  CallGraph ring;
  for (std::uint32_t node = 1; node <= 20'000; ++node) {
    star.add({0, node, identity_arcs(2)});
    star.add({node, 0, node % 2 == 0 ? Arcs{{0, true}, {}} : Arcs{{0}, {1, true}}});
    ring.add({node, (node % 20'000) + 1, {{1, node == 1}, {0}}});
  }
  Budget nothing("the search", 0);
  for (const CallGraph* graph : {&rotations, &star, &ring})
    CHECK_FALSE(find_bad_loop(*graph, nothing));
}

TEST_CASE("past its budget the progress check gives no verdict") {
  CallGraph graph;
  graph.add({0, 0, {{0, true}, {0, true}, {2, false}}});
  graph.add({0, 0, {{2, true}, {2, true}, {1, false}}});
  Budget ample("the search");
  CHECK_FALSE(find_bad_loop(graph, ample));
  Budget scant("the search", 3);
  CHECK_THROWS_AS(find_bad_loop(graph, scant), Error);
}

}  // namespace
}  // namespace ctc::kernel
