#include "backend/recurrences/returning_loops.hpp"

#include <algorithm>
#include <deque>
#include <ranges>
#include <utility>

#include "backend/recurrences/final_values.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr std::size_t most_families = 10;
constexpr std::size_t widest_window = 16;

class ReturningLoop {
 public:
  ReturningLoop(Shortcut& shortcut, FarPath path)
      : shortcut_(shortcut), program_(shortcut.source.program), algebra_(shortcut.source.algebra) {
    Polynomials arguments;
    for (const Traced& argument : shortcut.arguments) arguments.push_back(argument.value);
    families_.push_back({shortcut.loop, std::move(arguments), std::move(path)});
  }

  TermId skip() {
    find_strides();
    for (std::size_t next = 0; next < families_.size();) link(families_[next++]);
    count_rounds();
    turn_counters();
    for (Family& family : families_) open_window(family);
    for (const Family& family : families_) slide_window(family);

    find_counting_values();

    FinalValues values(shortcut_, system_);
    const Family& root = families_.front();
    const Substitution counted = counters_after(system_.counters, shortcut_.rounds);
    auto next = root.window.front().begin();
    return put_together(program_, type_of(root), [&] {
      const AtomId number = *next++;
      return system_.values.contains(number)
                 ? values.of(number)
                 : shortcut_.written(algebra_.substitute(number, counted));
    });
  }

 private:
  /// The family that a call is of, and how many levels down.
  struct Link {
    std::size_t family;
    std::size_t lag;
  };

  struct Family {
    DefinitionId callee;
    Polynomials arguments;  ///< At the first level.
    FarPath path;
    std::vector<Link> links{};  ///< For each call on the path.
    std::size_t width = 0;
    std::vector<std::vector<AtomId>> window{};  ///< The numbers of each result, from the top down.
  };

  [[nodiscard]] Type type_of(const Family& family) const {
    return program_.definitions[family.callee].type.result();
  }

  /// What a call adds to each parameter that it hands on, if not 0. Fuel is left out.
  Strides shifts_in(const GroupCall& call) {
    Strides shifts;
    for (const Traced& argument : call.arguments) {
      const auto shifted = algebra_.as_shifted(argument.value);
      if (shifted && shifted->by != 0 && shifted->variable != fuel_)
        shifts[shifted->variable] = shifted->by;
    }
    return shifts;
  }

  FarPath path_of(DefinitionId callee, const Polynomials& values) {
    std::vector<Traced> arguments;
    for (const Polynomial& value : values) arguments.push_back(traced(value, algebra_));
    FarPath path{Conditions(algebra_)};
    follow(shortcut_.source, callee, arguments, path);
    return path;
  }

  /// A level is the longest step that divides those of the first calls that take any.
  void find_strides() {
    find_fuel();
    FarPath path = families_.front().path;
    for (std::size_t depth = 0; depth < most_families && !path.calls.empty(); ++depth) {
      for (const GroupCall& call : path.calls) {
        for (const auto& [counter, shift] : shifts_in(call))
          strides_[counter] = sgn(shift) * gcd(strides_[counter], shift);
      }
      if (!strides_.empty()) return;
      const GroupCall first = path.calls.front();
      follow(shortcut_.source, first.callee, first.arguments, path);
    }
    throw TooComplex();
  }

  /// Raising adds a counter that falls by 1 at each call, however far the others go.
  void find_fuel() {
    const std::vector<GroupCall>& calls = families_.front().path.calls;
    const auto differs = [&](const GroupCall& call) {
      return shifts_in(call) != shifts_in(calls.front());
    };
    if (std::ranges::none_of(calls, differs)) return;
    for (const Polynomial& parameter : families_.front().arguments) {
      const auto falls_by_one = [&](const GroupCall& call) {
        return std::ranges::count(call.arguments, parameter - 1, &Traced::value) == 1;
      };
      if (algebra_.as(Atom::Kind::Variable, parameter) != nullptr &&
          std::ranges::all_of(calls, falls_by_one))
        fuel_ = parameter.as_atom();
    }
  }

  void link(Family& family) {
    shortcut_.measure.loop_is_tree = shortcut_.measure.loop_is_tree || family.path.calls.size() > 1;
    const auto& [lead, stride] = *strides_.begin();
    for (const GroupCall& call : family.path.calls) {
      const mpz_class lag = shifts_in(call)[lead] / stride;
      if (lag < 0 || lag > widest_window || (fuel_ && lag == 0)) throw TooComplex();
      Substitution back = counters_after(strides_, mpq_class(-lag));
      if (fuel_) back[*fuel_] = *fuel_ + Polynomial(1);
      Polynomials arguments;
      for (const Traced& argument : call.arguments)
        arguments.push_back(algebra_.substitute(argument.value, back));
      family.links.push_back({family_of(call.callee, arguments), lag.get_ui()});
      std::size_t& width = families_[family.links.back().family].width;
      width = std::max(width, family.links.back().lag);
    }
  }

  std::size_t family_of(DefinitionId callee, const Polynomials& arguments) {
    for (std::size_t index = 0; index < families_.size(); ++index) {
      if (families_[index].callee == callee && families_[index].arguments == arguments)
        return index;
    }
    if (families_.size() == most_families || fuel_) throw TooComplex();
    // No argument may be the result of a call, or anything but a counter where it has one.
    for (const Polynomial& argument : arguments) {
      for (const AtomId leaf : algebra_.leaves_of(argument)) {
        if (is_result(leaf) || (strides_.contains(leaf) && !algebra_.as_shifted(argument)))
          throw TooComplex();
      }
    }
    families_.push_back({callee, arguments, path_of(callee, arguments)});
    return families_.size() - 1;
  }

  [[nodiscard]] bool is_result(AtomId leaf) const {
    return algebra_[leaf].kind == Atom::Kind::Variable &&
           std::ranges::none_of(shortcut_.arguments, [&](const Traced& argument) {
             return algebra_.mentions(argument.value, leaf);
           });
  }

  void count_rounds() {
    const FarPath& first = families_.front().path;
    const std::vector<Guard> guards = first.conditions.guards(strides_);
    for (const Guard& guard : guards) shortcut_.require(guard);
    shortcut_.afford(first.tests_need);
    for (const Family& family : families_ | std::views::drop(1)) {
      for (const Guard& guard : family.path.conditions.guards(strides_)) {
        if (!shortcut_.can_afford(guard.margin)) throw TooComplex();
        shortcut_.require(guard);
      }
    }
    shortcut_.count_rounds(first.tests_need);
    if (fuel_) require_enough_fuel(*fuel_, guards);
  }

  /// If fuel is only tested, and lasts to the deepest call, the result does not depend on it.
  void require_enough_fuel(AtomId fuel, const std::vector<Guard>& guards) {
    const FarPath& path = families_.front().path;
    if (!path.conditions.are_inequalities() || algebra_.mentions(path.result.value, fuel))
      throw TooComplex();
    for (const Turn& turn : path.turns) {
      if (turn.exit_recurses || turn.exit_reads.contains(fuel)) throw TooComplex();
    }
    for (const Guard& guard : guards) {
      if (!algebra_.mentions(guard.margin, fuel)) continue;
      if (!algebra_.as_shifted(guard.margin)) throw TooComplex();
      shortcut_.require_positive(guard.margin - shortcut_.rounds);
    }
  }

  /// The system's first round is the deepest level.
  void turn_counters() {
    for (const auto& [counter, deepest] :
         counters_after(strides_, shortcut_.rounds - Polynomial(1))) {
      const AtomId first = shortcut_.variable_for(shortcut_.written(deepest));
      if (shortcut_.can_afford(counter)) shortcut_.afford({first});
      upward_[counter] = first;
      system_.counters[first] = -strides_.at(counter);
    }
  }

  /// A field that counts, or that never changes, may be a factor.
  void find_counting_values() {
    std::erase_if(system_.values, [&](const auto& entry) {
      const auto stride = (entry.second.next.value - entry.first).as_integer();
      if (stride && *stride != 0) system_.counters[entry.first] = *stride;
      return stride.has_value();
    });
  }

  void open_window(Family& family) {
    if (&family == &families_.front()) family.width = std::max<std::size_t>(family.width, 1);
    shortcut_.measure.least_rounds = std::max(shortcut_.measure.least_rounds, family.width);
    while (family.window.size() < family.width) {
      const Substitution down =
          counters_after(strides_, shortcut_.rounds + Polynomial(mpq_class(family.window.size())));
      std::vector<TermId> arguments;
      for (const Polynomial& argument : family.arguments)
        arguments.push_back(shortcut_.written(algebra_.substitute(argument, down)));
      family.window.emplace_back();
      for (const TermId initial : taken_apart(
               program_, program_.call(family.callee, std::move(arguments)), shortcut_.bindings)) {
        family.window.back().push_back(shortcut_.variable_for(initial));
        system_.values[family.window.back().back()].initial = initial;
      }
    }
  }

  void slide_window(const Family& family) {
    if (family.window.empty()) return;
    const std::vector<Traced> top = result_of(family, 0);
    for (std::size_t index = 0; index < top.size(); ++index) {
      system_.values[family.window[0][index]].next = top[index];
      for (std::size_t level = 1; level < family.window.size(); ++level) {
        system_.values[family.window[level][index]].next =
            traced(family.window[level - 1][index], algebra_);
      }
    }
  }

  /// The numbers of its result, from the windows just below.
  std::vector<Traced> result_of(const Family& family, std::size_t depth) {
    if (depth > families_.size() || --room_ < 0) throw TooComplex();
    std::map<AtomId, Traced> meanings;
    for (const auto& [counter, first] : upward_) meanings[counter] = traced(first, algebra_);
    for (std::size_t index = 0; index < family.links.size(); ++index) {
      const auto [target, lag] = family.links[index];
      const Family& callee = families_[target];
      std::vector<Traced> numbers = lag == 0 ? result_of(callee, depth + 1) : std::vector<Traced>();
      for (std::size_t field = 0; lag > 0 && field < callee.window[0].size(); ++field)
        numbers.push_back(traced(callee.window[lag - 1][field], algebra_));
      const Polynomials unknowns =
          numbers_in(family.path.calls[index].result, type_of(callee), algebra_);
      for (std::size_t field = 0; field < numbers.size(); ++field)
        meanings[*unknowns[field].atoms().begin()] = numbers[field];
    }
    return with_meanings(family, meanings);
  }

  std::vector<Traced> with_meanings(const Family& family,
                                    const std::map<AtomId, Traced>& meanings) {
    Substitution values;
    std::set<AtomId> needs = family.path.result.needs;
    for (const auto& [unknown, meaning] : meanings) {
      values[unknown] = meaning.value;
      if (needs.erase(unknown) > 0) needs.insert(meaning.needs.begin(), meaning.needs.end());
    }
    if (&family == &families_.front()) shortcut_.afford(family.path.result.needs);
    std::vector<Traced> numbers;
    for (const Polynomial& number : numbers_in(family.path.result.value, type_of(family), algebra_))
      numbers.push_back({algebra_.substitute(number, values), needs});
    return numbers;
  }

  Shortcut& shortcut_;
  Program& program_;
  Algebra& algebra_;
  std::deque<Family> families_;
  Strides strides_;
  std::optional<AtomId> fuel_;
  Substitution upward_;  ///< For each counter, the system's, which runs the other way.
  LinearSystem system_;
  int room_ = 100;
};

}  // namespace

TermId skip_returning_loop(Shortcut& shortcut, FarPath path) {
  return ReturningLoop(shortcut, std::move(path)).skip();
}

}  // namespace ctc::backend
