#include "backend/closed_forms/closed_forms.hpp"

#include <fmt/format.h>

#include <ranges>
#include <tuple>
#include <utility>

#include "backend/analysis/demand.hpp"
#include "backend/closed_forms/acceleration.hpp"
#include "backend/closed_forms/formula_terms.hpp"
#include "backend/closed_forms/formulas.hpp"
#include "backend/recurrences/linear_recurrences.hpp"
#include "backend/recurrences/modular_copies.hpp"
#include "core/traversal.hpp"

namespace ctc::backend {
namespace {

using namespace core;

constexpr unsigned most_values_peeled = 12;
constexpr std::size_t most_steps_unrolling = 500;
constexpr int most_callees_opened = 3;

// A loop has one call of its group. A body whose calls keep multiplying is a tree, or a machine.
constexpr std::size_t most_calls_opened = 3;

// LLVM inlines and folds a tree of calls that is smaller than this.
constexpr std::uint64_t least_cost_summarised = 128;

// A tree over several that are no polynomials is very likely none, and its formula is large.
constexpr unsigned most_failures = 4;

class Summariser {
 public:
  Summariser(Program& program, const std::function<void(const Note&)>& remark, Skipping skipping)
      : program_(program),
        remark_(remark),
        skipping_(skipping),
        copies_(offer_modular_copies(program)),
        groups_(components_of(program)),
        demand_(program),
        algebra_([this](DefinitionId id, const Polynomials& arguments) {
          return resolve(id, arguments);
        }),
        facts_(program.definitions.size()) {}

  void run() {
    for (const Component& group : groups_.in_order) {
      if (copies_.has(DefinitionId{group.nodes.front()})) continue;
      if (!group.cyclic) {
        summarise_tree(DefinitionId{group.nodes.front()});
        continue;
      }
      for (const auto step : {&Summariser::read, &Summariser::summarise_loop,
                              &Summariser::allow_peeling, &Summariser::peel}) {
        for (const std::uint32_t node : group.nodes) (this->*step)(DefinitionId{node});
      }
    }
    SummarisedProgram summarised{program_, algebra_, demand_, groups_, copies_, unpeeled_};
    skip_linear_rounds(summarised, skipping_,
                       [&](DefinitionId id, const std::string& what) { remark(id, what); });
  }

 private:
  using Formula = std::optional<Polynomial>;

  struct Instance {
    Formula formula;  ///< Nothing while it is being worked out, and if that fails.
    bool had_loop = false;
  };

  struct Facts {
    bool is_read = false;
    Formula body;
    bool is_summary = false;  ///< The body does not call its own group, so it can stand for a call.
    bool may_peel = false;
    std::uint64_t cost = 0;
    unsigned failures = 0;  ///< How many trees in a row, down from this one, are no polynomials.
    std::map<std::pair<std::size_t, unsigned>, Instance> instances;
  };

  void remark(DefinitionId id, const std::string& what) {
    const Definition& definition = program_.definitions[id];
    if (remark_) remark_({definition.location, fmt::format("`{}` {}", definition.name, what)});
  }

  Polynomials parameters_of(DefinitionId id) {
    Polynomials parameters;
    for (const VariableId parameter : program_.definitions[id].parameters)
      parameters.emplace_back(algebra_.variable(parameter));
    return parameters;
  }

  std::optional<TermId> written(DefinitionId id, const Polynomial& formula) {
    const std::vector<VariableId>& parameters = program_.definitions[id].parameters;
    std::set<AtomId> needed;
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      if (demand_.of(id)[position]) needed.insert(algebra_.variable(parameters[position]));
    }
    return term_of(program_, formula, algebra_, needed);
  }

  Polynomial applied(DefinitionId id, const Polynomial& body, const Polynomials& arguments) {
    Substitution values;
    for (const VariableId parameter : program_.definitions[id].parameters) {
      values.emplace(algebra_.variable(parameter), arguments[values.size()]);
    }
    return algebra_.substitute(body, std::move(values));
  }

  std::vector<AtomId> group_calls_in(DefinitionId id, const Polynomial& formula) {
    std::vector<AtomId> calls;
    for (const AtomId leaf : algebra_.leaves_of(formula)) {
      const Atom& atom = algebra_[leaf];
      if (atom.kind == Atom::Kind::Call && groups_.together(id, DefinitionId{atom.subject}))
        calls.push_back(leaf);
    }
    return calls;
  }

  void read(DefinitionId id) {
    Facts& facts = facts_[id];
    const Definition& definition = program_.definitions[id];
    if (std::exchange(facts.is_read, true) || definition.type.level() > 1 ||
        !definition.type.result().is_number())
      return;
    facts.body =
        algebra_.within_allowance([&] { return formula_of(program_, definition, algebra_); });
    // A constant is computed once, so it stays a name.
    facts.is_summary = facts.body && !groups_.around(id).cyclic &&
                       (!definition.parameters.empty() || facts.body->as_integer());
  }

  Formula resolve(DefinitionId id, const Polynomials& arguments) {
    if (!groups_.around(id).cyclic) read(id);
    const Facts& facts = facts_[id];
    if (facts.is_summary) return applied(id, *facts.body, arguments);
    for (std::size_t position = 0; facts.may_peel && position < arguments.size(); ++position) {
      const auto value = arguments[position].as_integer();
      if (!value || *value < 0 || *value >= most_values_peeled) continue;
      const Instance& found = instance(id, position, static_cast<unsigned>(value->get_ui()));
      if (!found.formula) continue;
      used_loop_ = used_loop_ || found.had_loop;
      return applied(id, *found.formula, arguments);
    }
    return std::nullopt;
  }

  void summarise_tree(DefinitionId id) {
    Facts& facts = facts_[id];
    Definition& definition = program_.definitions[id];
    const std::vector<TermId> terms = subterms_of(program_, definition.body);
    facts.cost = terms.size();
    for (const DefinitionId callee : mentions_in(program_, id)) {
      facts.cost = std::min(facts.cost + facts_[callee].cost, std::uint64_t{1} << 60U);
      facts.failures = std::max(facts.failures, facts_[callee].failures);
    }
    if (facts.cost < least_cost_summarised + terms.size() || facts.failures >= most_failures)
      return;
    ++facts.failures;
    read(id);
    const auto is_plain = [&](const auto& term) {
      return std::ranges::all_of(
          term.first, [&](AtomId atom) { return algebra_[atom].kind == Atom::Kind::Variable; });
    };
    if (!facts.is_summary || !std::ranges::all_of(facts.body->terms(), is_plain) ||
        facts.body->terms().size() > terms.size())
      return;
    const auto body = written(id, *facts.body);
    if (!body) return;
    definition.body = *body;
    facts.failures = 0;
    remark(id, "is summarised as a polynomial");
  }

  /// Accelerates `body`, putting in the bodies of the group's other members until its loop shows.
  Formula accelerated(DefinitionId id, const Polynomials& parameters, Polynomial body) {
    const auto is_own_call = [&](const Atom& atom) {
      return atom.kind == Atom::Kind::Call && atom.subject == index_of(id) &&
             std::ranges::equal(parameters, atom.operands,
                                [](const Polynomial& parameter, const Polynomial& argument) {
                                  return parameter.as_atom() || parameter == argument;
                                });
    };
    for (int opened = 0; opened <= most_callees_opened; ++opened) {
      std::vector<AtomId> calls = group_calls_in(id, body);
      std::erase_if(calls, [&](AtomId call) {
        const DefinitionId callee{algebra_[call].subject};
        return callee == id || !facts_[callee].body;
      });
      if (Formula fast = accelerate({parameters, body, is_own_call}, algebra_);
          fast || calls.empty() || calls.size() > most_calls_opened)
        return fast;
      Substitution others;
      for (const AtomId call : calls) {
        const DefinitionId callee{algebra_[call].subject};
        others[call] = applied(callee, *facts_[callee].body, algebra_[call].operands);
      }
      body = algebra_.substitute(body, std::move(others));
    }
    return std::nullopt;
  }

  void summarise_loop(DefinitionId id) {
    Facts& facts = facts_[id];
    if (!facts.body) return;
    const Formula fast =
        algebra_.within_allowance([&] { return accelerated(id, parameters_of(id), *facts.body); });
    const auto body = fast ? written(id, *fast) : std::nullopt;
    if (!body) return;
    facts.body = fast;
    facts.is_summary = group_calls_in(id, *fast).empty();
    program_.definitions[id].body = *body;
    remark(id, facts.is_summary ? "is summarised: it has a closed form"
                                : "is summarised in part: its main loop has a closed form");
  }

  const Instance& instance(DefinitionId id, std::size_t position, unsigned value) {
    const auto [known, is_new] = facts_[id].instances.try_emplace({position, value});
    if (!is_new) return known->second;
    // Instances ask for instances, so an allowance for each would be a dozen for every member.
    const bool outer = std::exchange(used_loop_, false);
    const Formula formula = Algebra::unless_too_complex([&]() -> Formula {
      Polynomials parameters = parameters_of(id);
      parameters[position] = mpq_class(value);
      Formula body = applied(id, *facts_[id].body, parameters);
      if (group_calls_in(id, *body).empty()) return body;
      used_loop_ = true;
      body = accelerated(id, parameters, *body);
      return body && group_calls_in(id, *body).empty() ? body : std::nullopt;
    });
    return known->second = {formula, std::exchange(used_loop_, outer)};
  }

  /// Until now the group's calls were left as they were written, for its loops to be seen whole.
  void allow_peeling(DefinitionId id) {
    facts_[id].may_peel = facts_[id].body && !facts_[id].is_summary;
  }

  /// Whether every call of its group is its own, and lowers this parameter. Fixing that would only
  /// unroll the loop.
  bool only_falls(DefinitionId id, std::size_t position) {
    const Polynomial parameter = parameters_of(id)[position];
    return std::ranges::all_of(group_calls_in(id, *facts_[id].body), [&](AtomId call) {
      const Atom& atom = algebra_[call];
      return atom.subject == index_of(id) &&
             (parameter - atom.operands[position]).as_integer().value_or(0) > 0;
    });
  }

  void peel(DefinitionId id) {
    for (std::size_t position = 0; facts_[id].may_peel && position < demand_.of(id).size();
         ++position) {
      const Type type = program_.type_of(program_.definitions[id].parameters[position]);
      if (!demand_.of(id)[position] || !type.is_number() || only_falls(id, position)) continue;
      std::vector<TermId> rows;
      bool had_loop = false;
      // Without a loop an instance only unrolls the one before, and may be twice its size.
      for (const std::size_t start = algebra_.steps_taken();
           rows.size() < most_values_peeled &&
           (had_loop || algebra_.steps_taken() < start + most_steps_unrolling);) {
        const auto value = static_cast<unsigned>(rows.size());
        const Formula row =
            algebra_.within_allowance([&] { return instance(id, position, value).formula; });
        const auto term = row ? written(id, *row) : std::nullopt;
        if (!term) break;
        rows.push_back(*term);
        had_loop = had_loop || instance(id, position, value).had_loop;
      }
      if (had_loop) return test_first(id, position, rows);
    }
  }

  void test_first(DefinitionId id, std::size_t position, const std::vector<TermId>& rows) {
    Definition& definition = program_.definitions[id];
    const TermId parameter = program_.local(definition.parameters[position]);
    const auto below = [&](unsigned bound, TermId if_below, TermId otherwise) {
      return program_.add(
          Match{program_.operation(Primitive::Less, {parameter, program_.numeral(bound)}),
                otherwise, program_.fresh(Type()), if_below});
    };
    const auto count = static_cast<unsigned>(rows.size());
    TermId peeled = rows.front();
    for (unsigned value = 1; value < count; ++value) peeled = below(value, peeled, rows[value]);
    unpeeled_[id] = std::exchange(definition.body, below(count, peeled, definition.body));
    remark(id, fmt::format("is summarised where its argument {} is below {}", position + 1, count));
  }

  Program& program_;
  const std::function<void(const Note&)>& remark_;
  Skipping skipping_;
  ModularCopies copies_;
  Components groups_;
  Demand demand_;
  Algebra algebra_;
  Store<DefinitionId, Facts> facts_;
  std::map<DefinitionId, TermId> unpeeled_;
  bool used_loop_ = false;
};

}  // namespace

Program find_closed_forms(Program program, const std::function<void(const Note&)>& remark,
                          Skipping skipping) {
  Summariser(program, remark, skipping).run();
  return program;
}

}  // namespace ctc::backend
