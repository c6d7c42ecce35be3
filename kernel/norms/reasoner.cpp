#include "kernel/norms/reasoner.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/visit.hpp"

namespace ctc::kernel {
namespace {

using namespace core;

// How many terms of other bodies one run looks into. Past that, callees have only their contracts.
constexpr std::size_t most_terms_looked_into = 1500;

SymbolList followed_by(SymbolList first, const SymbolList& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Recursor {
  TermId subject;
  std::vector<Arm> arms;
};

Recursor recursor_in(const Program& program, TermId term) {
  if (const auto* fold = program.as<Fold>(term)) return {fold->scrutinee, fold->arms};
  const Rec& rec = *program.as<Rec>(term);
  return {rec.counter, {{{}, {}, rec.base}, {{rec.predecessor}, {rec.previous}, rec.step}}};
}

VariableSet captured_in(std::span<const Arm> arms, FreeVariables& free) {
  VariableSet captured;
  for (const Arm& arm : arms) {
    unite(captured, free.of(arm.body));
    for (const VariableId field : arm.fields) std::erase(captured, field);
    for (const VariableId previous : arm.previous) std::erase(captured, previous);
  }
  return captured;
}

}  // namespace

Reasoner::Reasoner(Program given, Budget& budget)
    : program(std::move(given)),
      symbols(budget),
      budget_(budget),
      groups_(components_of(program)),
      free_(program) {}

template <class Work>
Outcome Reasoner::aside(const Work& work) {
  const auto outer = std::ssize(symbols.known);
  const SymbolId value = work();
  Outcome outcome{{symbols.known.begin() + outer, symbols.known.end()}, value};
  symbols.known.erase(symbols.known.begin() + outer, symbols.known.end());
  return outcome;
}

Account Reasoner::run_through(DefinitionId id, Aim aim, unsigned unfolding) {
  current_ = id;
  unfolding_ = unfolding;
  looks_left_ = most_terms_looked_into;
  symbols.known.clear();
  Account account{};
  for (const Type type : program.definitions[id].type.parameters())
    account.arguments.push_back(symbols.unknown(type));
  if (const auto contract = contracts_.find(id);
      contract != contracts_.end() && aim == Aim::Calls) {
    for (const TermId claim : contract->second.preconditions) {
      FactList described;
      const SymbolId truth =
          value_of(claim, program.definitions[id].parameters, account.arguments, described);
      const FactList holding = symbols.test_of(truth).if_true;
      for (const FactId fact : holding) claims_used[fact] = {id, claim};
      symbols.known = symbols.known + described + holding;
    }
  }
  account.result =
      enter(id, account.arguments, {{}, aim == Aim::Calls ? &account : nullptr, unfolding});
  account.facts = std::exchange(symbols.known, {});
  return account;
}

SymbolId Reasoner::value_of(TermId term, std::span<const VariableId> variables,
                            std::span<const SymbolId> values, FactList& known) {
  const std::size_t left = std::exchange(looks_left_, most_terms_looked_into);
  Frame frame{.unfolding = unfolding_};
  for (std::size_t index = 0; index < variables.size(); ++index)
    frame.values[variables[index]] = values[index];
  const Outcome outcome = aside([&] { return evaluate(term, {}, frame); });
  known = known + outcome.facts;
  looks_left_ = left;
  return outcome.value;
}

TermId Reasoner::gauged(TermId data, const Gauge& gauge) {
  if (gauge.kind == Gauge::Kind::Size) return program.size_of(data);
  const Type type = program.type_of(data);
  if (gauge.is_extreme() && gauge.type != type)
    throw std::logic_error("a gauge is of another type");
  const auto [name, is_new] = gauge_names_.try_emplace({type, gauge});
  if (is_new) {
    name->second = program.definitions.add({.type = Type::arrow(type, {})});
    program.make_constant(name->second);
    gauges_[name->second] = gauge;
    symbols.use(gauge);
  }
  return program.call(name->second, {data});
}

std::optional<Gauge> Reasoner::gauge_in(TermId term) const {
  const auto* global = program.as<Global>(spine_of(program, term).head);
  const auto found = global != nullptr ? gauges_.find(global->definition) : gauges_.end();
  return found != gauges_.end() ? std::optional(found->second) : std::nullopt;
}

DefinitionId Reasoner::loop_of(TermId recursor) {
  if (const auto known = loops_.find(recursor); known != loops_.end()) return known->second;
  auto [subject, arms] = recursor_in(program, recursor);
  const Type data = program.type_of(subject);
  const auto* named = program.as<Local>(subject);
  std::vector<VariableId> parameters = captured_in(arms, free_);
  const std::vector<TermId> captured = program.locals(parameters);
  parameters.push_back(
      program.fresh(data, named != nullptr ? program.variables[named->variable].name : ""));
  std::vector<Type> types;
  for (const VariableId parameter : parameters) types.push_back(program.type_of(parameter));
  const DefinitionId id = loops_[recursor] =
      program.definitions.add({.type = Type::function(types, program.type_of(recursor)),
                               .parameters = parameters,
                               .location = program.terms[recursor].location});
  for (std::size_t index = 0; index < arms.size(); ++index) {
    Arm& arm = arms[index];
    for (const std::size_t field : recursive_fields(data, index)) {
      const TermId again =
          program.apply(program.call(id, captured), {program.local(arm.fields[field])});
      arm.body = program.add(Let{arm.previous.front(), again, arm.body});
      arm.previous.erase(arm.previous.begin());
    }
  }
  program.definitions[id].body = program.add(
      by_constructors(program, program.local(parameters.back()), std::move(arms), false));
  return id;
}

Contract& Reasoner::contract_of(DefinitionId id) {
  if (const auto known = contracts_.find(id); known != contracts_.end()) return known->second;
  const Definition& definition = program.definitions[id];
  Contract contract{definition.parameters, program.fresh(definition.type.result())};
  for (const Type more : definition.type.after(definition.parameters.size()).parameters())
    contract.arguments.push_back(program.fresh(more));
  return contracts_[id] = std::move(contract);
}

SymbolId Reasoner::enter(DefinitionId id, const SymbolList& arguments, Frame frame) {
  const Definition& definition = program.definitions[id];
  if (definition.derivation) throw std::logic_error("a derivation block has no body to run");
  auto next = arguments.begin();
  for (const VariableId parameter : definition.parameters) frame.values[parameter] = *next++;
  return evaluate(definition.body, {next, arguments.end()}, frame);
}

SymbolList Reasoner::evaluate_each(std::span<const TermId> terms, Frame& frame) {
  SymbolList values;
  for (const TermId term : terms) values.push_back(evaluate(term, {}, frame));
  return values;
}

SymbolId Reasoner::evaluate(TermId term, const SymbolList& arguments, Frame& frame) {
  budget_.spend();
  return by_cases(
      program.terms[term].form,
      [&](const Local& local) {
        return apply(frame.values.at(local.variable), arguments, frame.unfolding);
      },
      [&](const Global&) { return application(term, arguments, frame); },
      [&](const Apply&) { return application(term, arguments, frame); },
      [&](const Numeral& numeral) { return symbols.number(Polynomial(numeral.value)); },
      [&](const Operation& form) { return operation(form, frame); },
      [&](const Lambda&) { return abstraction(term, arguments, frame); },
      [&](const Let& let) {
        const SymbolId value = evaluate(let.value, {}, frame);
        frame.values[let.variable] = value;
        return evaluate(let.body, arguments, frame);
      },
      [&](const Match& match) {
        const std::vector<Arm> arms{{{}, {}, match.if_zero},
                                    {{match.predecessor}, {}, match.if_successor}};
        return branches(evaluate(match.scrutinee, {}, frame), arms, arguments, frame);
      },
      [&](const Case& form) {
        return branches(evaluate(form.scrutinee, {}, frame), form.arms, arguments, frame);
      },
      [&](const Rec&) { return recursion(term, arguments, frame); },
      [&](const Fold&) { return recursion(term, arguments, frame); },
      [&](const Construct& form) {
        return symbols.constructed(form.type, form.constructor, evaluate_each(form.fields, frame));
      },
      [&](const Size& size) {
        return symbols.number(symbols.amount(evaluate(size.operand, {}, frame), {}));
      });
}

SymbolId Reasoner::operation(const Operation& form, Frame& frame) {
  if (!is_connective(form.primitive)) {
    const SymbolList operands = evaluate_each(form.operands, frame);
    return symbols.operation(form.primitive, operands.front(), operands.back());
  }
  const SymbolId left = evaluate(form.operands[0], {}, frame);
  const std::uint32_t deciding = form.primitive == Primitive::Or ? 1 : 0;
  const Outcome decided = aside([&] {
    symbols.open(left, deciding);
    return symbols.number(static_cast<int>(deciding));
  });
  const Outcome undecided = aside([&] {
    symbols.open(left, 1 - deciding);
    const SymbolId right = evaluate(form.operands[1], {}, frame);
    const SymbolId denial = symbols.operation(Primitive::Not, right, right);
    return symbols.operation(Primitive::Not, denial, denial);
  });
  return symbols.join({decided, undecided});
}

SymbolId Reasoner::application(TermId term, const SymbolList& arguments, Frame& frame) {
  const auto [head, written] = spine_of(program, term);
  const SymbolList all = followed_by(evaluate_each(written, frame), arguments);
  const auto* global = program.as<Global>(head);
  if (global == nullptr) return evaluate(head, all, frame);
  const Definition& callee = program.definitions[global->definition];
  if (frame.account != nullptr &&
      (callee.is_local || groups_.together(current_, global->definition))) {
    SymbolList passed = all;
    while (passed.size() < callee.parameters.size())
      passed.push_back(symbols.unknown(callee.type.after(passed.size()).domain()));
    passed.resize(callee.parameters.size());
    budget_.spend(symbols.known.size());
    frame.account->calls.push_back({term, global->definition, passed, symbols.known});
  }
  return call(global->definition, all, frame.unfolding);
}

SymbolId Reasoner::abstraction(TermId term, const SymbolList& arguments, Frame& frame) {
  const Lambda& lambda = *program.as<Lambda>(term);
  if (!arguments.empty()) {
    frame.values[lambda.parameter] = arguments.front();
    return evaluate(lambda.body, {arguments.begin() + 1, arguments.end()}, frame);
  }
  if (frame.account != nullptr) {
    aside([&] {
      return abstraction(term, {symbols.unknown(program.type_of(lambda.parameter))}, frame);
    });
  }
  const SymbolId closure = symbols.unknown(program.type_of(term));
  Function& function = functions_[closure] = {term};
  for (const VariableId variable : free_.of(term))
    function.captured[variable] = frame.values.at(variable);
  return closure;
}

SymbolId Reasoner::branches(SymbolId subject, std::span<const Arm> arms,
                            const SymbolList& arguments, Frame& frame) {
  const auto take = [&](std::uint32_t constructor) {
    const Arm& arm = arms[constructor];
    const SymbolList fields = symbols.open(subject, constructor);
    for (std::size_t index = 0; index < fields.size(); ++index)
      frame.values[arm.fields[index]] = fields[index];
    for (const VariableId previous : arm.previous)
      frame.values[previous] = symbols.unknown(program.type_of(previous));
    return evaluate(arm.body, arguments, frame);
  };
  if (arms.size() == 1) return take(0);
  std::vector<Outcome> outcomes;
  for (std::uint32_t constructor = 0; constructor < arms.size(); ++constructor)
    outcomes.push_back(aside([&] { return take(constructor); }));
  return symbols.join(outcomes);
}

SymbolId Reasoner::recursion(TermId term, const SymbolList& arguments, Frame& frame) {
  const auto [written, arms] = recursor_in(program, term);
  const SymbolId subject = evaluate(written, {}, frame);
  if (frame.account != nullptr)
    aside([&] { return branches(symbols.part_of(subject), arms, {}, frame); });
  SymbolList given;
  for (const VariableId variable : captured_in(arms, free_))
    given.push_back(frame.values.at(variable));
  given.push_back(subject);
  return call(loop_of(term), followed_by(std::move(given), arguments), frame.unfolding);
}

bool Reasoner::may_look_inside(TermId body) {
  const std::size_t size = subterms_of(program, body).size();
  budget_.spend(size);
  if (size > looks_left_) return false;
  looks_left_ -= size;
  return true;
}

/// The same head on the same arguments has the same symbol.
SymbolId Reasoner::result_of(std::pair<bool, std::uint32_t> head, const SymbolList& arguments,
                             Type type) {
  std::vector<std::pair<std::uint32_t, Polynomial>> key{{head.second, head.first ? 1 : 0}};
  for (const SymbolId argument : arguments) {
    const Symbol& symbol = symbols[argument];
    key.emplace_back(symbol.type.is_number() ? 0 : index_of(argument), symbol.value);
  }
  const auto [known, is_new] = results_.try_emplace(std::move(key));
  if (is_new) known->second = symbols.unknown(type.after(arguments.size()));
  return known->second;
}

SymbolId Reasoner::apply(SymbolId function, const SymbolList& arguments, unsigned unfolding) {
  if (arguments.empty()) return function;
  if (const auto known = functions_.find(function); known != functions_.end()) {
    const auto [lambda, captured, definition, given] = known->second;
    if (definition) return call(*definition, followed_by(given, arguments), unfolding);
    if (may_look_inside(*lambda)) {
      Frame frame{captured, nullptr, unfolding};
      return evaluate(*lambda, arguments, frame);
    }
  }
  return result_of({false, index_of(function)}, arguments, symbols[function].type);
}

SymbolId Reasoner::call(DefinitionId id, const SymbolList& arguments, unsigned unfolding) {
  if (const auto gauge = gauges_.find(id); gauge != gauges_.end() && !arguments.empty())
    return symbols.number(symbols.amount(arguments.front(), gauge->second));
  const Definition& callee = program.definitions[id];
  const bool is_complete = arguments.size() == callee.type.arity();
  const bool has_body = is_complete && !callee.derivation;
  if (has_body && !is_recursive(id) && may_look_inside(callee.body))
    return enter(id, arguments, {.unfolding = unfolding});
  const SymbolId result = result_of({true, index_of(id)}, arguments, callee.type);
  if (!is_complete) {
    functions_[result] = {.definition = id, .given = arguments};
    return result;
  }
  suppose_bounds(id, arguments, result);
  const bool is_own = is_original(id) && is_original(current_) && groups_.together(current_, id);
  if (has_body && unfolding > 0 && !is_own && may_look_inside(callee.body)) {
    const Outcome inside =
        aside([&] { return enter(id, arguments, {.unfolding = unfolding - 1}); });
    symbols.describe(result, {inside.facts + symbols.same(result, inside.value)});
  }
  return result;
}

void Reasoner::suppose_bounds(DefinitionId id, SymbolList arguments, SymbolId result) {
  const auto contract = contracts_.find(id);
  if (contract == contracts_.end()) return;
  const std::vector<VariableId> variables = contract->second.variables();
  arguments.push_back(result);
  for (const TermId claim : contract->second.bounds) {
    FactList described;
    const FactList holding =
        symbols.test_of(value_of(claim, variables, arguments, described)).if_true;
    for (const FactId fact : holding) claims_used[fact] = {id, claim};
    symbols.known = symbols.known + described;
    symbols.describe(result, {holding});
  }
}

}  // namespace ctc::kernel
