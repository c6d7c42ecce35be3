#include "backend/passes/sinking.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_map>
#include <utility>

#include "backend/analysis/branches.hpp"
#include "backend/analysis/demand.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// A value this small may be copied, once for each use. That keeps the result linear in the program.
constexpr int largest_copied = 24;

/// Goes down a term once, carrying the lazy `let`s that have not found their place.
class Sinker {
 public:
  explicit Sinker(Program& program)
      : program_(program), demand_(program), free_(program), copies_(program.variables.size()) {}

  TermId sink_in_body(TermId body) {
    for (const TermId term : subterms_of(program_, body)) {
      if (const auto* local = program_.as<Local>(term)) ++copies_[local->variable];
    }
    return place(body, {});
  }

 private:
  /// Outermost first.
  using Carried = std::vector<Binding>;

  /// A subterm, or the value of a `let` that stops here, and what goes into it.
  struct Destination {
    TermId term;
    Carried carried{};  ///< Innermost first, while it is being filled.
  };

  TermId place(TermId term, Carried carried) {
    for (const Let* let = nullptr;
         (let = program_.as<Let>(term)) != nullptr && !demand_.is_strict(term); term = let->body)
      carried.push_back({let->variable, let->value});

    std::vector<Destination> destinations;
    for_each_child(program_.terms[term].form,
                   [&](TermId child) { destinations.push_back({child}); });
    const std::vector<VariableId> stopped =
        distribute(term, std::exchange(carried, {}), destinations);

    auto next = destinations.begin();
    const auto fill = [&] {
      std::ranges::reverse(next->carried);
      Destination& destination = *next++;
      return place(destination.term, std::move(destination.carried));
    };
    TermId result = map_children(program_, term, [&](TermId) { return fill(); });
    for (const VariableId variable : stopped) {
      const TermId value = fill();
      result = is_variable(program_, result, variable) ? value
                                                       : program_.add(Let{variable, value, result});
    }
    return result;
  }

  /// Sends each binding to the destinations that use it. Those that stop here become destinations
  /// themselves, and are returned, innermost first.
  std::vector<VariableId> distribute(TermId term, const Carried& carried,
                                     std::vector<Destination>& destinations) {
    const std::size_t children = destinations.size();
    std::vector<VariableId> stopped;
    std::unordered_map<VariableId, std::vector<std::size_t>> used_by_values;
    for (const Binding& binding : std::views::reverse(carried)) {
      std::vector<std::size_t> users;
      if (auto inherited = used_by_values.extract(binding.variable)) users = inherited.mapped();
      for (std::size_t child = 0; child < children; ++child) {
        if (free_.occurs(binding.variable, destinations[child].term)) users.push_back(child);
      }
      std::ranges::sort(users);
      users.erase(std::unique(users.begin(), users.end()), users.end());

      if (is_variable(program_, term, binding.variable) || !may_enter(binding, term, users)) {
        users = {destinations.size()};
        destinations.push_back({binding.value});
        stopped.push_back(binding.variable);
      } else {
        for (const std::size_t user : users) destinations[user].carried.push_back(binding);
      }
      for (const VariableId variable : free_.of(binding.value)) {
        std::vector<std::size_t>& list = used_by_values[variable];
        list.insert(list.end(), users.begin(), users.end());
      }
    }
    return stopped;
  }

  bool may_enter(const Binding& binding, TermId term, const std::vector<std::size_t>& users) {
    // Under a λ the value would be computed at every call.
    if (users.size() == 1) return program_.as<Lambda>(term) == nullptr || users.front() != 0;
    if (users.empty()) return true;
    // Only one branch runs, so each can have a copy. The copies' scopes are apart.
    const auto choice = choice_of(program_, term);
    int room = largest_copied;
    if (!choice || users.front() == 0 || users.back() > choice->branches.size() ||
        !fits(binding.value, room))
      return false;
    return (copies_[binding.variable] -= static_cast<int>(users.size()) - 1) >= 0;
  }

  bool fits(TermId term, int& room) {
    bool all_fit = --room >= 0 && program_.as<Lambda>(term) == nullptr;
    for_each_child(program_.terms[term].form,
                   [&](TermId child) { all_fit = all_fit && fits(child, room); });
    return all_fit;
  }

  Program& program_;
  Demand demand_;
  FreeVariables free_;
  Store<VariableId, int> copies_;  ///< How many more there may be.
};

}  // namespace

Program sink_lets(Program program) {
  Sinker sinker(program);
  for (Definition& definition : program.definitions)
    definition.body = sinker.sink_in_body(definition.body);
  return program;
}

}  // namespace ctc::backend
