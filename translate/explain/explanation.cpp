#include "translate/explain/explanation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "translate/explain/split_parameters.hpp"

namespace ctc::translate {
namespace {

using namespace core;
using namespace kernel;

// A large group is described by its beginning.
constexpr std::size_t most_listed = 6;

std::string listed(std::vector<std::string> items, std::string_view separator) {
  if (items.size() > most_listed) {
    items[most_listed - 1] = fmt::format("and {} more", items.size() - most_listed + 1);
    items.resize(most_listed);
  }
  return fmt::format("{}", fmt::join(items, separator));
}

class Wording {
 public:
  Wording(const Program& program, const RecursiveGroup& group, const Unfolding* unfolding = nullptr)
      : program_(program), group_(group), unfolding_(unfolding) {}

  [[nodiscard]] std::string members() const {
    std::vector<std::string> names;
    for (const auto& member : group_.members)
      names.push_back(program_.definitions[member.definition].name);
    return listed(std::move(names), ", ");
  }

  [[nodiscard]] std::string summary(const Part& part) const {
    const Wording below = inside(part);
    std::vector<std::string> loops;
    for (const Part& inner : part.inner) {
      if (inner.kind != Part::Kind::Plain) loops.push_back(below.summary(inner));
    }
    const std::string rest = loops.size() > 1 ? "(" + listed(loops, "; ") + ")" : listed(loops, "");
    if (part.kind == Part::Kind::Unfolded)
      return fmt::format("unfolded into {} states, {}", part.unfolding->states.size(), rest);
    return measure(part.measure) + (rest.empty() ? "" : ", then " + rest);
  }

  void explain(const Part& part, unsigned depth, std::string_view lead,
               std::vector<Reason>& lines) const {
    if (part.kind == Part::Kind::Plain) return;
    if (part.kind == Part::Kind::Unfolded) {
      lines.push_back(
          {depth, fmt::format("{}no sum or maximum falls, so the calls are unfolded into {} states",
                              lead, part.unfolding->states.size())});
    } else {
      lines.push_back(
          {depth, fmt::format("{}{} never grows, and falls on", lead, measure(part.measure))});
      for (const CallId id : part.measure.falling) add_calls(id, depth + 1, lines);
    }
    const Wording below = inside(part);
    for (const Part& inner : part.inner)
      below.explain(inner, depth + 1, part.kind == Part::Kind::Loop ? "on the other calls, " : "",
                    lines);
  }

 private:
  [[nodiscard]] Wording inside(const Part& part) const {
    return {program_, group_, part.unfolding ? part.unfolding.get() : unfolding_};
  }

  [[nodiscard]] const RecursiveGroup::Member& member_at(std::uint32_t node) const {
    return group_.members[unfolding_ != nullptr ? unfolding_->states[node].node : node];
  }

  [[nodiscard]] std::string name_of(std::uint32_t node) const {
    const std::string& name = program_.definitions[member_at(node).definition].name;
    return unfolding_ != nullptr ? fmt::format("{}_{}", name, node + 1) : name;
  }

  /// What a parameter adds to a measure.
  [[nodiscard]] std::string quantity(std::uint32_t node, std::uint32_t position) const {
    const RecursiveGroup::Member& member = member_at(node);
    const std::string& name = member.parameter_names[position];
    const bool is_data = member.parameter_types[position].is_data();
    if (!name.empty() && std::ranges::count(member.parameter_names, name) == 1)
      return (is_data ? "size " : "") + name;
    return (is_data ? "the size of " : "") +
           place_of_argument(program_, member.definition, position);
  }

  [[nodiscard]] std::string measure(const Measure& measure) const {
    std::vector<std::string> formulas;
    std::map<std::string, std::vector<std::string>> places;
    for (const auto& [node, positions] : measure.positions) {
      std::vector<std::string> names;
      for (const std::uint32_t position : positions) names.push_back(quantity(node, position));
      const bool is_maximum = measure.kind == Measure::Kind::Maximum && names.size() > 1;
      const std::string formula = is_maximum ? fmt::format("max({})", fmt::join(names, ", "))
                                             : fmt::format("{}", fmt::join(names, " + "));
      if (!places.contains(formula)) formulas.push_back(formula);
      places[formula].push_back(name_of(node));
    }
    if (formulas.size() == 1 && unfolding_ == nullptr &&
        measure.positions.size() == group_.members.size())
      return formulas.front();
    for (std::string& formula : formulas) formula += " in " + listed(places[formula], ", ");
    return formulas.size() > 1 ? "[" + listed(std::move(formulas), "; ") + "]" : formulas.front();
  }

  void add_calls(CallId id, unsigned depth, std::vector<Reason>& lines) const {
    const Call& call = unfolding_ != nullptr ? unfolding_->graph[id] : group_.graph[id];
    const CallId original = unfolding_ != nullptr ? unfolding_->transitions[id].original : id;
    // A clause that fits several cases was copied for each.
    const auto& locations = group_.sites[original].locations;
    for (const Location location : std::set(locations.begin(), locations.end())) {
      lines.push_back(
          {depth, fmt::format("{} -> {}", name_of(call.from), name_of(call.to)), location});
    }
  }

  const Program& program_;
  const RecursiveGroup& group_;
  const Unfolding* unfolding_;
};

}  // namespace

std::vector<Reason> explain(const Program& program, std::uint64_t budget) {
  Budget steps("unfolding", budget);
  const Program terms = with_threads_in_parameters(program, steps);
  const std::vector<RecursiveGroup> groups = recursive_groups(terms);
  // In source order; the copies of a schema are explained once.
  std::map<Location, const RecursiveGroup*> in_order;
  for (const RecursiveGroup& group : groups) {
    const auto place = [&](const auto& member) {
      return terms.definitions[member.definition].location;
    };
    in_order.emplace(place(std::ranges::min(group.members, {}, place)), &group);
  }
  std::vector<Reason> lines;
  for (const auto& [location, group] : in_order) {
    const Wording wording(terms, *group);
    lines.push_back({0, fmt::format("{} {}:", wording.members(),
                                    group->members.size() == 1 ? "terminates" : "terminate")});
    wording.explain(plan_termination(*group, Economy::Loops, steps), 1, "", lines);
  }
  return lines;
}

std::string summary_of(const Program& program, const RecursiveGroup& group, const Part& plan) {
  const Wording wording(program, group);
  return fmt::format("The measure of {}: {}.", wording.members(), wording.summary(plan));
}

}  // namespace ctc::translate
