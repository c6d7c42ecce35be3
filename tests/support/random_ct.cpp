#include "support/random_ct.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "kernel/progress/measure.hpp"
#include "kernel/progress/progress.hpp"

namespace ctc::testing {
namespace {

using namespace core;
using namespace kernel;

/// Draws the call graph first, keeping each call only if the graph still progresses, and then
/// writes definitions around it.
class GroupGenerator {
 public:
  explicit GroupGenerator(Choices& choices) : choices_(choices), nodes_(1 + choices.below(3)) {
    for (Node& node : nodes_) {
      node = {.arity = choices.among<std::uint32_t>({1, 2, 3, 3, 4}),
              .takes_function = choices.below(4) == 3,
              .returns_function = choices.below(5) == 4};
    }
    // Graphs with no measure are rare, so half of the programs keep looking for one.
    const bool is_stubborn = choices.below(2) == 1;
    for (std::size_t tries = is_stubborn ? 60 : 8; tries > 0 && !lacks_measure(); --tries) {
      if (graph_.size() == 5) graph_ = {};
      try_call();
    }
  }

  std::string program() {
    std::string text = "def twice (f : N -> N) (x : N) = f (f x % 5)\n";
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) text += definition(node);
    text += "def main (x0 x1 x2 : N) = 0";
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      if (node > 0 && choices_.below(2) == 0) continue;
      text += fmt::format(" + f{}{}", node, nodes_[node].takes_function ? " succ" : "");
      for (std::uint32_t index = 0; index < nodes_[node].arity; ++index)
        text += fmt::format(" x{}", index % random_ct_arity);
      if (nodes_[node].returns_function) text += " 1";
    }
    return text + "\n";
  }

 private:
  struct Node {
    std::uint32_t arity = 0;
    bool takes_function = false;
    bool returns_function = false;
  };

  std::uint32_t below(std::size_t bound) {
    return static_cast<std::uint32_t>(choices_.below(bound));
  }

  [[nodiscard]] bool lacks_measure() const {
    return std::ranges::any_of(cycles_of(graph_),
                               [&](const CallSet& cycle) { return !find_measure(graph_, cycle); });
  }

  void try_call() {
    Call call{below(nodes_.size()), below(nodes_.size()), {}};
    while (call.arcs.size() < nodes_[call.to].arity) {
      call.arcs.push_back(below(10) == 9 ? Arc{}
                                         : Arc{below(nodes_[call.from].arity), below(2) == 0});
    }
    CallGraph larger = graph_;
    larger.add(call);
    Budget budget("the generator");
    if (!find_bad_loop(larger, budget)) graph_ = std::move(larger);
  }

  /// Parameter i is matched as `pi + 1`, and the first may go one further down, to `q`.
  std::string argument(Arc arc, bool has_q) {
    if (arc.is_new()) return choices_.among<const char*>({"2", "(p0 % 3)", "(min p0 2 + 1)"});
    if (!arc.strict)
      return fmt::format(fmt::runtime(below(2) == 0 ? "x{}" : "(p{} + 1)"), arc.source);
    if (arc.source == 0 && has_q && below(2) == 1) return "q";
    return fmt::format(fmt::runtime(below(2) == 0 ? "p{}" : "(x{} - 1)"), arc.source);
  }

  std::string use_of(const Call& call, bool has_q) {
    const Node& caller = nodes_[call.from];
    const Node& callee = nodes_[call.to];
    std::string text = fmt::format("f{}", call.to);
    if (callee.takes_function) {
      text += caller.takes_function ? choices_.among<const char*>({" k", " (fun y => k y + p0)"})
                                    : " (add p0)";
    }
    const bool passed_on = call.arcs.back().is_new() && !callee.returns_function && below(2) == 1;
    for (std::size_t index = 0; index + (passed_on ? 1 : 0) < call.arcs.size(); ++index) {
      text += " " + argument(call.arcs[index], has_q);
    }
    if (passed_on || callee.returns_function) return fmt::format("twice ({}) 1", text);
    switch (below(6)) {
      case 3:
        return fmt::format("twice (fun y => y + {}) 2", text);
      case 4:
        return fmt::format("(if p0 % 2 then {} else 1)", text);
      case 5:
        return fmt::format("rec 1 (fun _ r => r + {}) (p0 % 2)", text);
      default:
        return text;
    }
  }

  std::string definition(std::uint32_t index) {
    const Node& node = nodes_[index];
    const bool has_q = below(4) == 3;
    std::string step = node.takes_function ? "k p0" : "1";
    std::size_t weight = 1;
    for (const Call& call : graph_) {
      if (call.from == index) step += fmt::format(" + {} * {}", ++weight, use_of(call, has_q));
    }
    std::vector<std::string> parameters;
    std::string base = std::to_string(index);
    for (std::uint32_t position = 0; position < node.arity; ++position) {
      base += fmt::format(" + {} * {}", position + 2,
                          parameters.emplace_back(fmt::format("x{}", position)));
    }
    if (node.returns_function) {
      step = fmt::format("(let c = {} in fun y => c + y)", step);
      base = fmt::format("(add ({}))", base);
    }
    if (has_q) step = fmt::format("match p0 with | 0 => {} | q + 1 => {} end", base, step);
    const bool backwards = below(2) == 1;
    for (std::uint32_t count = 0; count < node.arity; ++count) {
      step = fmt::format("match x{0} with | 0 => {1} | p{0} + 1 =>\n  {2} end",
                         backwards ? count : node.arity - 1 - count, base, step);
    }
    return fmt::format("def f{}{} ({} : N) : {} =\n  {}\n", index,
                       node.takes_function ? " (k : N -> N)" : "", fmt::join(parameters, " "),
                       node.returns_function ? "N -> N" : "N", step);
  }

  Choices& choices_;
  std::vector<Node> nodes_;
  CallGraph graph_;
};

}  // namespace

std::string random_ct_program(Choices& choices) { return GroupGenerator(choices).program(); }

}  // namespace ctc::testing
