#include "backend/recurrences/linear_systems.hpp"

#include <algorithm>
#include <iterator>
#include <ranges>
#include <utility>

namespace ctc::backend {
namespace {

constexpr std::size_t longest_need_cycle = 200;

Polynomial without_remainders(const LinearSystem& system, const Polynomial& formula,
                              const Polynomial& modulus, const Algebra& algebra) {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : formula.terms()) {
    Polynomial product = coefficient;
    for (const AtomId id : monomial) {
      const Atom& atom = algebra[id];
      const bool is_dropped = atom.kind == Atom::Kind::Remainder && atom.operands[1] == modulus &&
                              varies_in(system, id, algebra);
      // A fraction does not keep a congruence, and the result has to be a natural number.
      if (is_dropped && (coefficient < 0 || coefficient.get_den() != 1)) throw TooComplex();
      product =
          product * (is_dropped ? without_remainders(system, atom.operands[0], modulus, algebra)
                                : Polynomial(id));
    }
    sum = std::move(sum) + product;
  }
  return sum;
}

}  // namespace

bool varies_in(const LinearSystem& system, const Polynomial& formula, const Algebra& algebra) {
  return std::ranges::any_of(algebra.leaves_of(formula), [&](AtomId leaf) {
    return system.values.contains(leaf) || system.counters.contains(leaf);
  });
}

LinearForm linear_form_of(const LinearSystem& system, const Polynomial& formula,
                          const std::optional<Polynomial>& modulus, const Algebra& algebra) {
  const Polynomial plain =
      modulus ? without_remainders(system, formula, *modulus, algebra) : formula;
  LinearForm form;
  for (const auto& [monomial, coefficient] : plain.terms()) {
    Monomial varying;
    Monomial constant;
    for (const AtomId id : monomial)
      (varies_in(system, id, algebra) ? varying : constant).push_back(id);
    if (std::ranges::all_of(varying, [&](AtomId id) { return system.counters.contains(id); })) {
      form.rest.add(monomial, coefficient);
    } else if (varying.size() == 1 && system.values.contains(varying.front())) {
      form.weights[varying.front()].add(constant, coefficient);
    } else {
      throw TooComplex();
    }
  }
  return form;
}

LinearForm round_earlier(const LinearForm& form, const LinearForms& steps, const Strides& counters,
                         Algebra& algebra) {
  LinearForm earlier{{}, algebra.substitute(form.rest, counters_after(counters, 1))};
  for (const auto& [value, weight] : form.weights) {
    const LinearForm& step = steps.at(value);
    earlier.rest = earlier.rest + (weight * step.rest);
    for (const auto& [source, inner] : step.weights)
      earlier.weights[source] = earlier.weights[source] + (weight * inner);
  }
  return earlier;
}

LinearForms steps_behind(const LinearForm& form, const LinearForms& steps) {
  LinearForms behind;
  for (std::vector<const LinearForm*> waiting{&form}; !waiting.empty();) {
    const LinearForm* next = waiting.back();
    waiting.pop_back();
    for (const AtomId value : std::views::keys(next->weights)) {
      if (behind.emplace(value, steps.at(value)).second) waiting.push_back(&steps.at(value));
    }
  }
  return behind;
}

std::vector<std::vector<AtomId>> blocks_of(const LinearForms& steps) {
  std::vector<AtomId> values;
  Successors graph;
  for (const auto& [value, step] : steps) {
    values.push_back(value);
    graph.emplace_back();
    for (const AtomId source : std::views::keys(step.weights)) {
      graph.back().push_back(
          static_cast<std::uint32_t>(std::distance(steps.begin(), steps.find(source))));
    }
  }
  std::vector<std::vector<AtomId>> blocks;
  for (const Component& component : find_components(graph).in_order) {
    blocks.emplace_back();
    for (const std::uint32_t node : component.nodes) blocks.back().push_back(values[node]);
  }
  return blocks;
}

NeedCycle need_cycle_of(const LinearSystem& system, const LinearForm& form,
                        const LinearForms& steps) {
  const auto add_sources = [](const LinearForm& step, std::set<AtomId>& needed) {
    for (const AtomId source : std::views::keys(step.weights)) needed.insert(source);
  };
  std::vector<std::set<AtomId>> history(1);
  add_sources(form, history.front());
  while (history.size() < longest_need_cycle) {
    std::set<AtomId> earlier;
    for (const AtomId value : history.back()) {
      if (steps.contains(value)) add_sources(steps.at(value), earlier);
      std::ranges::copy_if(system.values.at(value).next.needs,
                           std::inserter(earlier, earlier.end()),
                           [&](AtomId need) { return system.values.contains(need); });
    }
    const auto seen = std::ranges::find(history, earlier);
    if (seen != history.end())
      return {static_cast<std::size_t>(seen - history.begin()), {seen, history.end()}};
    history.push_back(std::move(earlier));
  }
  throw TooComplex();
}

}  // namespace ctc::backend
