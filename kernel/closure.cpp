#include "kernel/closure.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace ctc::kernel {
namespace {

/// Whether the loop with these arcs, repeated for ever, has a progressing thread.
bool progresses(const Arcs& loop) {
  std::vector<std::uint32_t> visitor(loop.size(), Arc::none);
  for (std::uint32_t start = 0; start < loop.size(); ++start) {
    std::uint32_t at = start;
    for (; at != Arc::none && visitor[at] == Arc::none; at = loop[at].source) visitor[at] = start;
    if (at == Arc::none || visitor[at] != start) continue;
    const std::uint32_t first = at;
    do {
      if (loop[at].strict) return true;
      at = loop[at].source;
    } while (at != first);
  }
  return false;
}

bool no_stronger(const Arcs& weak, const Arcs& strong) {
  return std::ranges::equal(weak, strong, [](Arc left, Arc right) {
    return left.is_new() || (left.source == right.source && (right.strict || !left.strict));
  });
}

class Closure {
 public:
  Closure(const CallGraph& graph, const CallSet& cycle, Budget& budget) : budget_(budget) {
    for (const CallId id : cycle) {
      connect(graph[id].from, graph[id].to, {graph[id].arcs, id, std::nullopt});
    }
  }

  std::optional<BadLoop> run() {
    std::set<std::pair<std::size_t, std::uint32_t>> by_degree;
    for (const auto& [id, node] : nodes_) by_degree.emplace(degree(id), id);
    while (!by_degree.empty()) {
      const auto [recorded, id] = by_degree.extract(by_degree.begin()).value();
      if (degree(id) > recorded) {
        by_degree.emplace(degree(id), id);
        continue;
      }
      if (const auto bad = close_loops(id)) return calls_on(*bad);
      eliminate(id);
    }
    return std::nullopt;
  }

 private:
  enum class PathId : std::uint32_t {};

  /// One call, or two shorter paths in turn.
  struct Path {
    Arcs arcs;
    CallId call;
    std::optional<std::pair<PathId, PathId>> halves;
  };

  /// No path in it is weaker than another.
  using Antichain = std::vector<PathId>;

  struct Node {
    std::map<std::uint32_t, Antichain> out;
    std::set<std::uint32_t> in;
  };

  std::size_t degree(std::uint32_t id) { return nodes_[id].in.size() * nodes_[id].out.size(); }

  Path join(PathId first, PathId second) {
    return {compose(paths_[first].arcs, paths_[second].arcs), {}, std::pair{first, second}};
  }

  /// Returns the path's id unless one that is as weak is there already.
  std::optional<PathId> connect(std::uint32_t from, std::uint32_t to, Path path) {
    constexpr std::size_t comparisons_per_step = 64;
    Antichain& known = nodes_[from].out[to];
    nodes_[to].in.insert(from);
    budget_.spend(1 + ((known.size() + path.arcs.size()) / comparisons_per_step));
    const auto weaker = [&](PathId id) { return no_stronger(paths_[id].arcs, path.arcs); };
    if (std::ranges::any_of(known, weaker)) return std::nullopt;
    std::erase_if(known, [&](PathId id) { return no_stronger(path.arcs, paths_[id].arcs); });
    return known.emplace_back(paths_.add(std::move(path)));
  }

  /// Closes the loops at a node under composition, shortest first, stopping at a bad one.
  std::optional<PathId> close_loops(std::uint32_t id) {
    const Antichain generators = nodes_[id].out[id];
    std::vector<PathId> queue = generators;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const PathId loop = queue[next];
      if (!progresses(paths_[loop].arcs)) return loop;
      for (const PathId generator : generators) {
        if (const auto longer = connect(id, id, join(loop, generator))) queue.push_back(*longer);
      }
    }
    return std::nullopt;
  }

  void eliminate(std::uint32_t id) {
    Node node = std::move(nodes_.extract(id).mapped());
    const Antichain loops = std::move(node.out.extract(id).mapped());
    node.in.erase(id);
    for (const auto& [to, exits] : node.out) nodes_[to].in.erase(id);
    for (const std::uint32_t from : node.in) {
      const Antichain direct = std::move(nodes_[from].out.extract(id).mapped());
      Antichain entries = direct;
      for (const PathId entry : direct) {
        budget_.spend(loops.size());
        for (const PathId loop : loops) entries.push_back(paths_.add(join(entry, loop)));
      }
      for (const auto& [to, exits] : node.out) {
        for (const PathId entry : entries) {
          for (const PathId exit : exits) connect(from, to, join(entry, exit));
        }
      }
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
};

}  // namespace

std::optional<BadLoop> search_closure(const CallGraph& graph, const CallSet& cycle,
                                      Budget& budget) {
  return Closure(graph, cycle, budget).run();
}

}  // namespace ctc::kernel
