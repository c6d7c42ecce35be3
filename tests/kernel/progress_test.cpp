#include "kernel/progress/progress.hpp"

#include <algorithm>
#include <random>
#include <set>
#include <tuple>

#include "kernel/progress/measure.hpp"
#include "support/catch.hpp"

namespace ctc::kernel {
namespace {

using Path = std::tuple<std::uint32_t, std::uint32_t, Arcs>;

/// The textbook test, which shares nothing with the kernel's: some idempotent power of the loop
/// takes a position strictly to itself.
bool is_good(const Arcs& loop) {
  Arcs power = loop;
  while (compose(power, power) != power) power = compose(power, loop);
  for (std::uint32_t position = 0; position < power.size(); ++position) {
    if (power[position] == Arc{position, true}) return true;
  }
  return false;
}

bool progresses_naively(const CallGraph& graph) {
  std::set<Path> seen;
  std::vector<Path> pending;
  for (const Call& call : graph) pending.emplace_back(call.from, call.to, call.arcs);
  while (!pending.empty()) {
    const auto [from, to, arcs] = pending.back();
    pending.pop_back();
    if (!seen.emplace(from, to, arcs).second) continue;
    if (from == to && !is_good(arcs)) return false;
    for (const Call& call : graph) {
      if (call.from == to) pending.emplace_back(from, call.to, compose(arcs, call.arcs));
    }
  }
  return true;
}

CallGraph random_graph(std::mt19937& random) {
  const auto below = [&](std::size_t bound) {
    return static_cast<std::uint32_t>(random() % bound);
  };
  std::vector<std::uint32_t> arities(1 + below(3));
  for (std::uint32_t& arity : arities) arity = 1 + below(4);
  CallGraph graph;
  for (std::uint32_t count = 1 + below(5); count > 0; --count) {
    Call call{below(arities.size()), below(arities.size()), {}};
    while (call.arcs.size() < arities[call.to]) {
      call.arcs.push_back(below(8) == 0 ? Arc{} : Arc{below(arities[call.from]), below(2) == 0});
    }
    graph.add(call);
  }
  return graph;
}

bool is_bad_loop(const CallGraph& graph, const BadLoop& loop) {
  const Call& last = graph[loop.back()];
  Arcs arcs = identity_arcs(last.arcs.size());
  std::uint32_t at = last.to;
  for (const CallId id : loop) {
    if (graph[id].from != at) return false;
    arcs = compose(arcs, graph[id].arcs);
    at = graph[id].to;
  }
  return !is_good(arcs);
}

TEST_CASE("the verdict on progress is the naive closure's and a refusal has a bad loop") {
  std::mt19937 random(1);
  int refused = 0;
  int good_without_measure = 0;
  int wrong = 0;
  for (int trial = 0; trial < 100'000; ++trial) {
    const CallGraph graph = random_graph(random);
    Budget budget("the test");
    const auto loop = find_bad_loop(graph, budget);
    // The exact stage must be right alone, too.
    const auto is_bad = [&](const CallSet& cycle) {
      return search_compositions(graph, cycle, budget).has_value();
    };
    if (std::ranges::any_of(cycles_of(graph), is_bad) != loop.has_value()) ++wrong;
    if (loop ? !is_bad_loop(graph, *loop) : !progresses_naively(graph)) ++wrong;
    const auto unmeasured = [&](const CallSet& cycle) { return !find_measure(graph, cycle); };
    if (loop) {
      ++refused;
    } else if (std::ranges::any_of(cycles_of(graph), unmeasured)) {
      ++good_without_measure;
    }
  }
  CHECK(wrong == 0);
  CHECK(refused > 2000);
  CHECK(good_without_measure > 200);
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
