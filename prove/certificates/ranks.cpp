#include "prove/certificates/ranks.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

#include "prove/terms/propositions.hpp"
#include "translate/raise/weights.hpp"

namespace ctc::prove {
namespace {

using translate::Part;

struct RankedState {
  std::uint32_t node;
  std::vector<translate::Weight> rank{};
  const translate::Unfolding* unfolding = nullptr;
  std::uint32_t state = 0;  ///< Of that.
  bool is_start = true;     ///< Calls from outside its unfolding arrive here.
};

std::vector<RankedState> states_in(const std::vector<Part>& parts, const kernel::CallGraph& graph,
                                   const translate::Unfolding* unfolding);

std::vector<RankedState> states_in(const Part& part, const kernel::CallGraph& graph,
                                   const translate::Unfolding* unfolding) {
  if (part.kind == Part::Kind::Plain) return {{part.entries.front()}};
  if (part.kind == Part::Kind::Unfolded) {
    std::vector<RankedState> states =
        states_in(part.inner, part.unfolding->graph, part.unfolding.get());
    for (RankedState& state : states) {
      state = {part.unfolding->states[state.node].node, std::move(state.rank), part.unfolding.get(),
               state.node, state.node < part.entries.size()};
    }
    return states;
  }
  const auto weights = weights_of(part, graph, unfolding);
  std::vector<RankedState> states = states_in(part.inner, graph, unfolding);
  for (RankedState& state : states) state.rank.insert(state.rank.begin(), weights.at(state.node));
  return states;
}

std::vector<RankedState> states_in(const std::vector<Part>& parts, const kernel::CallGraph& graph,
                                   const translate::Unfolding* unfolding) {
  std::vector<RankedState> all;
  for (std::uint32_t place = 0; place < parts.size(); ++place) {
    for (RankedState& state : states_in(parts[place], graph, unfolding)) {
      state.rank.insert(state.rank.begin(), translate::Weight{translate::Total{place}});
      all.push_back(std::move(state));
    }
  }
  return all;
}

class RankWriter {
 public:
  RankWriter(Document& document, const kernel::CallGraph& graph, std::uint32_t nodes)
      : document_(document),
        syntax_(document.syntax),
        graph_(graph),
        plan_(translate::plan_from_all(graph, nodes, syntax_.budget)),
        states_(states_in(plan_, graph, nullptr)),
        calls_from_(nodes),
        starts_(nodes) {
    for (const kernel::CallId id : graph.ids()) calls_from_[graph[id].from].push_back(id);
    for (std::size_t index = 0; index < states_.size(); ++index) {
      if (states_[index].is_start) starts_[states_[index].node] = index;
      numbers_[{states_[index].unfolding, states_[index].state}] = index;
    }
  }

  RankedGraph write() {
    const Expr edges =
        document_.definition(list(list_type(name("edge")), calls_from_, [&](const auto& calls) {
          return list(name("edge"), calls, [&](kernel::CallId id) { return edge(graph_[id]); });
        }));
    const Expr states = document_.definition(
        list(name("state"), states_, [&](const RankedState& one) { return state(one); }));
    std::size_t depth = 0;
    for (const RankedState& one : states_) depth = std::max(depth, one.rank.size());
    const Expr check =
        equal(name("is_ranked")(edges, number(depth), states), syntax_.name("Datatypes.true"));
    return {
        edges,
        {number(depth), states,
         document_.by_tactics(check, {syntax_.name("vm_compute"), syntax_.name("reflexivity")})}};
  }

 private:
  Expr name(std::string_view word) { return document_.library(word, Chapter::Recursion); }
  Expr number(std::size_t value) { return syntax_.numeral(value); }
  Expr list_type(Expr element) { return syntax_.name("Datatypes.list")(element); }

  template <class Elements, class Write>
  Expr list(Expr type, const Elements& elements, const Write& write) {
    Exprs written;
    for (const auto& element : elements) written.push_back(write(element));
    return list_of(type, written);
  }

  Expr edge(const kernel::Call& call) {
    return name("Edge")(number(call.to), list(name("arc"), call.arcs, [&](kernel::Arc arc) {
                          return arc.is_new()
                                     ? name("Fresh")
                                     : name(arc.strict ? "Falls" : "Keeps")(number(arc.source));
                        }));
  }

  std::size_t successor(const RankedState& from, kernel::CallId id) {
    if (from.unfolding == nullptr) return starts_[graph_[id].to];
    const kernel::CallGraph& states = from.unfolding->graph;
    syntax_.budget.spend(states.size() / 32);
    for (const kernel::CallId step : states.ids()) {
      if (states[step].from == from.state && from.unfolding->transitions[step].original == id)
        return numbers_.at({from.unfolding, states[step].to});
    }
    return starts_[graph_[id].to];
  }

  Expr state(const RankedState& one) {
    const Expr numbers = syntax_.name("nat");
    const auto total = [&](const translate::Total& sum) {
      return name("Total")(number(sum.constant),
                           list(numbers, sum.positions, [&](auto at) { return number(at); }));
    };
    return name("State")(
        number(one.node),
        list(list_type(name("total")), one.rank,
             [&](const auto& weight) { return list(name("total"), weight, total); }),
        list(numbers, calls_from_[one.node],
             [&](kernel::CallId id) { return number(successor(one, id)); }));
  }

  Document& document_;
  Syntax& syntax_;
  const kernel::CallGraph& graph_;
  std::vector<Part> plan_;
  std::vector<RankedState> states_;
  std::vector<kernel::CallSet> calls_from_;
  std::vector<std::size_t> starts_;
  std::map<std::pair<const translate::Unfolding*, std::uint32_t>, std::size_t> numbers_;
};

}  // namespace

Expr list_of(Expr type, const Exprs& elements) {
  Expr list = type->syntax->name("@Datatypes.nil")(type);
  for (const Expr element : std::views::reverse(elements))
    list = type->syntax->name("@Datatypes.cons")(type, element, list);
  return list;
}

RankedGraph ranked_graph(Document& document, const kernel::CallGraph& graph, std::uint32_t nodes) {
  return RankWriter(document, graph, nodes).write();
}

}  // namespace ctc::prove
