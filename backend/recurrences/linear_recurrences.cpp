#include "backend/recurrences/linear_recurrences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "backend/recurrences/accumulating_loops.hpp"
#include "backend/recurrences/hoisted_tests.hpp"
#include "backend/recurrences/modular_copies.hpp"
#include "backend/recurrences/returning_loops.hpp"
#include "core/substitution.hpp"

namespace ctc::backend {
namespace {

using namespace core;

// A tree of calls this deep is more work than powering.
constexpr std::size_t paying_depth_of_tree = 12;

constexpr std::size_t fewest_paying_rounds = 32;

std::string description_of(const Shortcut::Measure& measure) {
  if (measure.order == 0) return "only its last rounds matter";
  return fmt::format("it is a linear recurrence in {} {}{}", measure.order,
                     measure.order == 1 ? "value" : "values",
                     measure.has_modulus ? ", with a modulus" : "");
}

class RoundSkipper {
 public:
  RoundSkipper(SummarisedProgram& source, Skipping skipping, const RemarkOn& remark)
      : source_(source),
        program_(source.program),
        skipping_(skipping),
        remark_(remark),
        known_(program_, source.groups, source.demand),
        powering_(program_),
        written_(program_.definitions.size()) {}

  void run() {
    for (const DefinitionId id : reachable_definitions(program_)) {
      TermId& body = program_.definitions[id].body;
      bodies_.push_back({id, id, body});
      if (!source_.groups.around(id).cyclic) continue;
      // Until the end it has the body that is easiest to read.
      if (source_.unpeeled.contains(id)) body = source_.unpeeled.at(id);
      body = with_tests_hoisted(program_, source_.groups, id);
      note_own_calls(id);
    }
    divert_entry();
    // Loops are read as they were, so no body is replaced until the end.
    for (std::size_t next = 0; next < bodies_.size();) {
      Body& body = bodies_[next++];
      body.term = diverted(body.term, body.owner);
    }
    for (const Body& body : bodies_) program_.definitions[body.id].body = body.term;
  }

 private:
  struct Body {
    DefinitionId id;
    DefinitionId owner;  ///< The loop, if it is a shortcut's.
    TermId term;
  };

  struct Plan {
    std::vector<VariableId> parameters;
    std::vector<Guard> guards;
    Shortcut::Measure measure;
    std::size_t least_rounds;
    TermId test;
    TermId body;
    std::optional<DefinitionId> definition{};  ///< Made for the first call that can use it.
  };

  void note_own_calls(DefinitionId id) {
    for (const TermId term : subterms_of(program_, program_.definitions[id].body)) {
      const CallShape call = call_shape_of(program_, term);
      if (call.direct.empty() || !source_.groups.together(id, call.callee_id)) continue;
      std::vector<bool>& selects =
          selects_.try_emplace(call.callee_id, call.direct.size(), true).first->second;
      for (std::size_t index = 0; index < selects.size(); ++index)
        selects[index] = selects[index] && program_.as<Numeral>(call.direct[index]) != nullptr;
    }
  }

  void divert_entry() {
    Definition entry = program_.definitions[program_.entry];
    entry.parameters = copies_of(program_, entry.parameters);
    const auto body = with_shortcut(program_.entry, program_.locals(entry.parameters));
    if (!body) return;
    entry.body = *body;
    program_.entry = program_.definitions.add(std::move(entry));
  }

  TermId diverted(TermId term, DefinitionId owner) {
    if (const Match* offer = as_offer(program_, term, source_.copies))
      return settled(*offer, owner);
    term = map_children(program_, term, [&](TermId child) { return diverted(child, owner); });
    const CallShape call = call_shape_of(program_, term);
    if (call.direct.empty() || !call.rest.empty() || index_of(call.callee_id) >= written_ ||
        source_.groups.together(owner, call.callee_id))
      return term;
    return with_shortcut(call.callee_id, {call.direct.begin(), call.direct.end()}).value_or(term);
  }

  /// A modular copy is taken for its shortcut alone, and only if the exact numbers would grow.
  TermId settled(const Match& offer, DefinitionId owner) {
    const CallShape exact = call_shape_of(program_, offer.if_zero);
    const CallShape modular = call_shape_of(program_, offer.if_successor);
    const auto is_power = [&](TermId term) {
      const auto* operation = program_.as<Operation>(term);
      return operation != nullptr && operation->primitive == Primitive::Power;
    };
    const bool grows = source_.groups.around(exact.callee_id).cyclic ||
                       std::ranges::any_of(subterms_of(program_, exact.callee->body), is_power);
    const auto taken =
        grows ? with_shortcut(modular.callee_id, {modular.direct.begin(), modular.direct.end()},
                              exact.callee_id)
              : std::nullopt;
    return taken ? *taken : diverted(offer.if_zero, owner);
  }

  /// For few rounds it calls `exact`, if the loop is a modular copy of that.
  std::optional<TermId> with_shortcut(DefinitionId loop, std::vector<TermId> arguments,
                                      std::optional<DefinitionId> exact = {}) {
    Plan* plan = plan_for(loop, arguments);
    if (plan == nullptr || std::ranges::any_of(plan->guards, [&](const Guard& guard) {
          return ends_soon(guard, *plan, arguments);
        }))
      return std::nullopt;
    if (!plan->definition) plan->definition = define(loop, *plan);
    std::vector<Binding> shared;
    for (TermId& argument : arguments) argument = program_.named(argument, shared);
    const TermId near = exact ? program_.call(*exact, {arguments.begin(), arguments.end() - 1})
                              : program_.call(loop, arguments);
    return program_.let(
        shared,
        program_.add(Match{substituted(program_, plan->test, plan->parameters, arguments), near,
                           program_.fresh(Type()), program_.call(*plan->definition, arguments)}));
  }

  bool ends_soon(const Guard& guard, const Plan& plan, const std::vector<TermId>& arguments) {
    std::map<AtomId, std::uint64_t> bounds;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const std::uint64_t bound = known_.bound_of(arguments[index]);
      if (bound < KnownArguments::unbounded)
        bounds[source_.algebra.variable(plan.parameters[index])] = bound;
    }
    mpq_class margin = 0;
    for (const auto& [monomial, coefficient] : guard.margin.terms()) {
      if (coefficient < 0 && !monomial.empty()) continue;
      mpq_class product = coefficient;
      for (const AtomId id : monomial) {
        if (!bounds.contains(id)) return false;
        product *= bounds.at(id);
      }
      margin += product;
    }
    return margin <=
           (guard.fall > 0 ? mpz_class(guard.fall * (plan.least_rounds - 1)) : mpz_class(0));
  }

  DefinitionId define(DefinitionId loop, const Plan& plan) {
    const Definition& model = program_.definitions[loop];
    const DefinitionId id = program_.definitions.add({.name = model.name + "_far",
                                                      .type = model.type,
                                                      .parameters = plan.parameters,
                                                      .body = plan.body,
                                                      .location = model.location});
    bodies_.push_back({id, loop, plan.body});
    remark_(loop, fmt::format("is summarised from {} rounds on: {}", plan.least_rounds,
                              description_of(plan.measure)));
    return id;
  }

  Plan* plan_for(DefinitionId loop, const std::vector<TermId>& arguments) {
    const auto selects = selects_.find(loop);
    const Type type = program_.definitions[loop].type;
    if (selects == selects_.end() || type.level() > 1 || type.arity() != arguments.size() ||
        !is_flat(type.result()))
      return nullptr;
    LoopInstance instance{loop, {}};
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const auto* numeral = program_.as<Numeral>(arguments[index]);
      instance.selectors.push_back(selects->second[index] && numeral != nullptr
                                       ? std::optional(numeral->value)
                                       : std::nullopt);
    }
    const auto [known, is_new] = plans_.try_emplace(instance);
    std::optional<Plan>& plan = known->second;
    if (is_new) {
      source_.algebra.within_allowance([&] {
        plan = planned(instance);
        return std::nullopt;
      });
    }
    return plan ? &*plan : nullptr;
  }

  std::optional<Plan> planned(const LoopInstance& instance) {
    Shortcut start(source_, powering_, known_, instance);
    const FarPath path = start.first_path();
    std::optional<Plan> plan;
    for (const auto skip : {skip_accumulating_loop, skip_returning_loop}) {
      if (plan) break;
      Algebra::unless_too_complex([&] {
        Shortcut shortcut = start;
        const TermId result = skip(shortcut, path);
        const std::size_t least = least_rounds_for(shortcut.measure);
        plan = {shortcut.parameters,  shortcut.guards(),    shortcut.measure, least,
                shortcut.test(least), shortcut.body(result)};
        return std::nullopt;
      });
    }
    return plan;
  }

  [[nodiscard]] std::size_t least_rounds_for(const Shortcut::Measure& measure) const {
    const std::size_t paying = measure.loop_is_tree
                                   ? paying_depth_of_tree
                                   : std::max(measure.paying_rounds, fewest_paying_rounds);
    return std::max(
        {measure.least_rounds, std::size_t{2}, skipping_ == Skipping::WhereItPays ? paying : 0});
  }

  SummarisedProgram& source_;
  Program& program_;
  Skipping skipping_;
  const RemarkOn& remark_;
  KnownArguments known_;
  Powering powering_;
  std::size_t written_;  ///< The number of definitions before any was added.
  std::deque<Body> bodies_;

  /// For each parameter of a loop, whether all the calls in its group give it numerals.
  std::map<DefinitionId, std::vector<bool>> selects_;
  std::map<LoopInstance, std::optional<Plan>> plans_;
};

}  // namespace

void skip_linear_rounds(SummarisedProgram& source, Skipping skipping, const RemarkOn& remark) {
  RoundSkipper(source, skipping, remark).run();
}

}  // namespace ctc::backend
