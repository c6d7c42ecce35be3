#include "kernel/progress/composition.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "kernel/progress/antichain.hpp"
#include "kernel/progress/live_threads.hpp"

namespace ctc::kernel {
namespace {

// These make a step of the budget about as much time, and memory, as in the other stages.
constexpr std::uint64_t comparisons_per_step = 64;
constexpr std::uint64_t stored_arcs_per_step = 4;

/// Whether the loop with these arcs, repeated for ever, has a progressing thread.
bool progresses(const Arcs& loop) {
  return std::ranges::any_of(orbits_of(loop), [&](const auto& orbit) {
    return std::ranges::any_of(orbit,
                               [&](std::uint32_t position) { return loop[position].strict; });
  });
}

class Compositions {
 public:
  explicit Compositions(Budget& budget) : budget_(budget) {}

  std::optional<BadLoop> run(const CallGraph& graph, const CallSet& cycle) {
    const LiveThreads threads(graph, cycle);
    for (const CallId id : cycle) {
      connect(graph[id].from, graph[id].to, {threads.restricted(graph[id]), id, std::nullopt});
    }
    std::set<std::pair<std::size_t, std::uint32_t>> by_degree;
    for (const auto& [id, node] : nodes_) by_degree.emplace(degree(id), id);
    while (!bad_ && !by_degree.empty()) {
      const auto [recorded, id] = by_degree.extract(by_degree.begin()).value();
      if (degree(id) > recorded) {
        by_degree.emplace(degree(id), id);
        continue;
      }
      close_loops(id);
      if (!bad_) eliminate(id);
    }
    return bad_ ? std::optional(calls_on(*bad_)) : std::nullopt;
  }

 private:
  enum class PathId : std::uint32_t {};
  using Paths = std::vector<PathId>;

  /// One call, or two shorter paths in turn.
  struct Path {
    Arcs arcs;
    CallId call;
    std::optional<std::pair<PathId, PathId>> halves;
  };

  /// The paths from one node to another, in the order in which they were found.
  struct Bundle {
    Paths paths;
    Antichain index;
  };

  struct Node {
    std::map<std::uint32_t, Bundle> out;
    std::set<std::uint32_t> in;
  };

  std::size_t degree(std::uint32_t id) { return nodes_[id].in.size() * nodes_[id].out.size(); }

  Path join(PathId first, PathId second) {
    return {compose(paths_[first].arcs, paths_[second].arcs), {}, std::pair{first, second}};
  }

  bool has(const Bundle& bundle, Antichain::Comparison comparison, const Arcs& arcs) {
    std::uint64_t work = arcs.size();
    const bool found = bundle.index.has(comparison, arcs, work);
    budget_.spend(1 + (work / comparisons_per_step));
    return found;
  }

  bool is_outdone(const Bundle& bundle, PathId path) {
    return has(bundle, Antichain::Comparison::Weaker, paths_[path].arcs);
  }

  Paths weakest(const Bundle& bundle) {
    Paths paths = bundle.paths;
    std::erase_if(paths, [&](PathId path) { return is_outdone(bundle, path); });
    return paths;
  }

  PathId store(Path path) {
    budget_.spend(1 + (path.arcs.size() / stored_arcs_per_step));
    return paths_.add(std::move(path));
  }

  /// Adds the path unless one that is as weak is there already.
  void connect(std::uint32_t from, std::uint32_t to, Path path) {
    Bundle& bundle = nodes_[from].out[to];
    if (bad_ || has(bundle, Antichain::Comparison::AsWeak, path.arcs)) return;
    nodes_[to].in.insert(from);
    bundle.index.insert(path.arcs);
    const PathId id = bundle.paths.emplace_back(store(std::move(path)));
    if (from == to && !progresses(paths_[id].arcs)) bad_ = id;
  }

  /// Closes the loops at a node under composition, shortest first, stopping at a bad one.
  void close_loops(std::uint32_t id) {
    const Bundle& loops = nodes_[id].out[id];
    const Paths generators = weakest(loops);
    for (std::size_t next = 0; !bad_ && next < loops.paths.size(); ++next) {
      const PathId loop = loops.paths[next];
      if (is_outdone(loops, loop)) continue;
      for (const PathId generator : generators) connect(id, id, join(loop, generator));
    }
  }

  void eliminate(std::uint32_t id) {
    Node node = std::move(nodes_.extract(id).mapped());
    node.in.erase(id);
    if (node.in.empty()) return;
    const Paths loops = weakest(node.out.extract(id).mapped());
    std::map<std::uint32_t, Paths> exits;
    for (const auto& [to, bundle] : node.out) {
      nodes_[to].in.erase(id);
      exits[to] = weakest(bundle);
    }
    for (const std::uint32_t from : node.in) {
      const Paths direct = weakest(nodes_[from].out.extract(id).mapped());
      Paths entries = direct;
      for (const PathId entry : direct) {
        for (const PathId loop : loops) entries.push_back(store(join(entry, loop)));
      }
      for (const auto& [to, paths] : exits) connect_all(from, to, entries, paths);
    }
  }

  void connect_all(std::uint32_t from, std::uint32_t to, const Paths& entries, const Paths& exits) {
    for (const PathId entry : entries) {
      if (bad_) return;
      for (const PathId exit : exits) connect(from, to, join(entry, exit));
    }
  }

  BadLoop calls_on(PathId whole) {
    BadLoop calls;
    for (std::vector pending{whole}; !pending.empty();) {
      const Path& path = paths_[pending.back()];
      pending.pop_back();
      budget_.spend();
      if (path.halves) {
        pending.insert(pending.end(), {path.halves->second, path.halves->first});
      } else {
        calls.push_back(path.call);
      }
    }
    return calls;
  }

  Budget& budget_;
  Store<PathId, Path> paths_;
  std::map<std::uint32_t, Node> nodes_;
  std::optional<PathId> bad_;
};

}  // namespace

std::optional<BadLoop> search_compositions(const CallGraph& graph, const CallSet& cycle,
                                           Budget& budget) {
  return Compositions(budget).run(graph, cycle);
}

}  // namespace ctc::kernel
