#include "prove/certificates/invariants.hpp"

#include <algorithm>
#include <utility>

#include "prove/steps/induction.hpp"

namespace ctc::prove {
namespace {

using core::Tag;
using translate::LoopRole;
using translate::Role;

Tag tag_of(Expr tagged) { return Tag{tagged->index}; }

/// The closed term that has a tag, somewhere in `term`.
Expr tagged_in(Expr term, Tag tag) {
  term->syntax->budget.spend();
  if (term->kind == Kind::Tagged && tag_of(term) == tag && term->loose == 0)
    return term->parts.front();
  for (const Expr part : term->parts) {
    if (const Expr found = tagged_in(part, tag)) return found;
  }
  return {};
}

std::map<std::uint32_t, Expr> fixed_by(const Role& role, const std::map<Tag, Round>& rounds) {
  std::map<std::uint32_t, Expr> fixed;
  for (const translate::Confinement& confinement : role.confinements) {
    const auto round = rounds.find(confinement.loop);
    if (round == rounds.end()) continue;
    for (const auto& [position, source] : confinement.fixed)
      fixed.emplace(position, round->second.fixed.at(source));
  }
  return fixed;
}

Exprs statements_of(const std::vector<Law>& laws) {
  Exprs statements;
  for (const Law& law : laws) statements.push_back(law.statement());
  return statements;
}

Expr one_less(Expr number) {
  return is_primitive(number, core::Primitive::Successor)
             ? number.arguments().front()
             : number->syntax->primitive(core::Primitive::Predecessor)(number);
}

/// The round that computes a loop's value at `subject`.
Round round_at(const LoopRole& loop, Round round, Expr subject) {
  if (loop.kind == LoopRole::Kind::Fuel) round.fuel = subject;
  if (loop.kind == LoopRole::Kind::Parameter) round.fixed[loop.counter] = subject;
  if (loop.kind == LoopRole::Kind::Successor) round.fixed[loop.counter] = one_less(subject);
  return round;
}

}  // namespace

/// Simplifying may have had such a definition trade places with the one that it calls.
Expr Invariants::call_of(const Role& role, const Exprs& arguments) const {
  const core::DefinitionId id = model_.equations.source_of(role.member);
  const Exprs any = model_.arguments_for(id);
  const auto hands_on = [&](Expr body) {
    return theory_.unfoldings.contains(body.head()) &&
           std::ranges::is_permutation(body.arguments(), any);
  };
  Expr call = model_[id](any);
  for (Expr body = theory_.reducer.tidy(model_.importer().body(id, any)); hands_on(body);) {
    call = body;
    const Law& equation = theory_.unfoldings.at(call.head()).equation;
    if (!equation.proof) break;
    body = theory_.reducer.tidy(
        substituted(equation.right(), pairing(equation.variables, call.arguments())));
  }
  return substituted(call, pairing(any, arguments));
}

Expr Invariants::function_of(const Role& role) const {
  return call_of(role, model_.arguments_for(model_.equations.source_of(role.member))).head();
}

/// A weight is below the fuel of the loop that is being `entered`, and at most what is left of
/// others'.
Invariants::Confined Invariants::confined(const Role& role, const Rounds& rounds,
                                          Tag entered) const {
  Syntax& syntax = theory_.syntax;
  const core::DefinitionId id = model_.equations.source_of(role.member);
  const std::size_t ghosts =
      model_.equations.has_ghosts(role.member) ? model_.equations.norms_of(id).size() : 0;
  Confined result{.values =
                      syntax.variables(std::vector<core::Type>(ghosts)) + model_.arguments_for(id)};
  const auto fixed = fixed_by(role, rounds);
  for (std::uint32_t position = 0; position < result.values.size(); ++position) {
    if (fixed.contains(position)) {
      result.values[position] = fixed.at(position);
    } else {
      result.variables.push_back(result.values[position]);
    }
  }
  for (const auto& [loop, weight, same] : role.confinements) {
    if (!rounds.contains(loop)) continue;
    for (const translate::Total& total : weight) {
      Expr sum = syntax.numeral(total.constant);
      for (const std::uint32_t position : total.positions)
        sum = syntax.primitive(core::Primitive::Add)(sum, syntax.size_of(result.values[position]));
      result.premisses.push_back(
          related(sum, loop == entered ? infix::below : infix::at_most, rounds.at(loop).fuel));
    }
  }
  const Exprs arguments(result.values.begin() + static_cast<std::ptrdiff_t>(ghosts),
                        result.values.end());
  const Exprs norms = model_.norms(id, arguments);
  for (std::size_t ghost = 0; ghost < ghosts; ++ghost)
    result.premisses.push_back(below(norms[ghost], result.values[ghost]));
  result.premisses = result.premisses + model_.preconditions(id, arguments);
  result.call = call_of(role, arguments);
  return result;
}

/// All that the statement about a term depends on.
Exprs Invariants::key_of(Expr tagged, const Role& role, const Rounds& rounds) const {
  Exprs key{tagged, function_of(role)};
  for (const translate::Confinement& confinement : role.confinements) {
    if (rounds.contains(confinement.loop)) key.push_back(rounds.at(confinement.loop).fuel);
  }
  for (const auto& [position, value] : fixed_by(role, rounds)) key.push_back(value);
  return key;
}

Expr Invariants::proof_of(const Scope& scope, const Law& law) {
  Scope inner = scope.nested();
  inner.unfolded_in_a_row = 0;
  inner.enter(law);
  const Expr is_dead = equator_.arithmetic.prove(inner, falsity(theory_.syntax), Effort::Threads);
  return inner.close(is_dead ? theory_.absurd(law.conclusion, is_dead)
                             : equator_.equate(inner, law.left(), law.right()));
}

/// A function is defined at the start of a round, and needs nothing that has been found out since.
Scope Invariants::scope_of(Expr tagged, const Role& role, const Scope& scope) const {
  if (role.confinements.empty()) return tagged->free.empty() ? Scope(theory_) : scope;
  const auto round = scope.rounds.find(role.confinements.back().loop);
  if (round == scope.rounds.end() || !round->second.start->allows(tagged)) return scope;
  Scope start = *round->second.start;
  start.rounds[round->first] = round->second;
  return start;
}

std::vector<Law> Invariants::for_function(const Scope& scope, Expr tagged, const Role& role) {
  std::vector<Law>& known = proved_[key_of(tagged, role, scope.rounds)];
  if (!known.empty() && scope.allows(known.front().proof)) return known;
  const Confined member = confined(role, scope.rounds, Tag::None);
  Law law{member.variables, member.premisses,
          equal(tagged->parts.front()(member.values), member.call)};
  law.proof = model_.require(proof_of(scope_of(tagged, role, scope), law),
                             model_.equations.source_of(role.member), "the T term agrees with it");
  law.conclusion = equal(tagged(member.values), member.call);
  return known = {law.proof->free.empty() ? theory_.recorded(law) : law};
}

/// The values of the parameters that stay outside a recursor.
std::optional<Round> Invariants::fixed_for(const Scope& scope, Expr loop, Expr right) {
  const LoopRole& role = roles_.loops.at(tag_of(loop.head()));
  const Role& head = role.heads.front();
  Rounds outer = scope.rounds;
  outer.erase(tag_of(loop.head()));
  const auto known = fixed_by(head, outer);
  const Exprs any = model_.arguments_for(model_.equations.source_of(head.member));
  const std::size_t ghosts = role.state.places_of(0).size() - any.size();
  Round round;
  for (const auto& [position, source] : head.confinements.back().fixed) {
    if (role.kind != LoopRole::Kind::Fuel && source == role.counter) continue;
    Expr& value = round.fixed[source];
    if (known.contains(position)) {
      value = known.at(position);
    } else if (position >= ghosts) {
      if (right)
        value = pairing(call_of(head, any).arguments(), right.arguments())[any[position - ghosts]];
    } else if (const auto tag = roles_.ghosts.find({head.member, position});
               tag != roles_.ghosts.end()) {
      if (const Expr ghost = tagged_in(loop, tag->second))
        value = equator_.counterpart(scope, ghost);
    }
    if (!value) return std::nullopt;
  }
  return round;
}

/// A law for each head. `rounds` has the loop's own fixed values.
std::vector<Law> Invariants::invariant(Tag tag, Rounds rounds, Expr subject, Expr value) const {
  Syntax& syntax = theory_.syntax;
  const LoopRole& loop = roles_.loops.at(tag);
  rounds[tag] = round_at(loop, rounds[tag], subject);
  std::vector<Law> laws;
  for (const Role& head : loop.heads) {
    const Confined member = confined(head, rounds, tag);
    Exprs slots(value.type().arity());
    if (loop.heads.size() > 1) slots.front() = syntax.numeral(laws.size());
    const auto places = loop.state.places_of(laws.size());
    for (std::size_t position = 0; position < places.size(); ++position) {
      if (places[position]) slots[*places[position]] = member.values[position];
    }
    Law law{member.variables, member.premisses};
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (!slots[slot])
        slots[slot] =
            law.variables.emplace_back(syntax.variable(value.type().after(slot).domain()));
    }
    if (loop.kind == LoopRole::Kind::Successor) law.premisses.push_back(holds(subject));
    Expr left = value(slots);
    if (const auto component = loop.state.component_of(laws.size())) {
      const Exprs fields = syntax.variables(left.type().arguments());
      left = syntax.match(left, {lambda(fields, fields[*component])}, fields[*component].type());
    }
    law.conclusion = equal(left, member.call);
    laws.push_back(std::move(law));
  }
  return laws;
}

std::vector<Law> Invariants::for_loop(const Scope& scope, Expr loop, const Round& round) {
  const Tag tag = tag_of(loop.head());
  const LoopRole& role = roles_.loops.at(tag);
  Rounds rounds = scope.rounds;
  rounds.erase(tag);
  Exprs key = key_of(loop, role.heads.front(), rounds);
  for (const auto& [position, value] : round.fixed) key.push_back(value);
  std::vector<Law>& known = proved_[key];
  if (!known.empty() && scope.allows(known.front().proof)) return known;
  rounds[tag] = round;

  // Each conjunction is made once, and its laws are looked up by it.
  std::map<Expr, std::vector<Law>> parts;
  const auto whole = [&](Expr subject, Expr value) {
    std::vector<Law> laws = invariant(tag, rounds, subject, value);
    const Expr claim = all_of(theory_.syntax, statements_of(laws));
    parts[claim] = std::move(laws);
    return Law{.conclusion = claim};
  };
  const auto with_proofs = [&](const Law& all) {
    std::vector<Law> laws = parts.at(all.conclusion);
    const Exprs proofs = theory_.conjuncts(statements_of(laws), all.proof);
    for (std::size_t index = 0; index < laws.size(); ++index) laws[index].proof = proofs[index];
    return laws;
  };
  const auto step = [&](Scope& inner, const Law& goal, Expr built,
                        const std::vector<Law>& hypotheses) {
    inner.rounds[tag] =
        round_at(role, round, role.kind == LoopRole::Kind::Fuel ? one_less(built) : built);
    for (const Law& hypothesis : hypotheses) {
      for (const Law& link : with_proofs(hypothesis)) inner.add_link(link);
    }
    inner.rounds[tag].start = std::make_shared<const Scope>(inner);
    std::vector<Fact> facts;
    for (const Law& law : parts.at(goal.conclusion)) {
      const core::DefinitionId id = model_.equations.source_of(role.heads[facts.size()].member);
      facts.push_back(
          {law.statement(), model_.require(proof_of(inner, law), id, "the T term agrees with it")});
    }
    return theory_.conjunction(facts);
  };
  Expr proof =
      induct_on_recursor(theory_, scope, loop.head()->parts.front()(loop.arguments()), whole, step);
  const Expr subject = theory_.syntax.variable(loop.type().domain());
  Law everywhere = whole(subject, loop(subject));
  if (proof->free.empty())
    proof = theory_.document.lemma(for_all({subject}, everywhere.conclusion), proof);
  everywhere.proof = proof(subject);
  known = with_proofs(everywhere);
  for (Law& law : known) {
    law.variables.insert(law.variables.begin(), subject);
    law.proof = function({subject}, law.proof);
  }
  return known;
}

std::vector<Law> Invariants::links_of(const Scope& scope, Expr left, Expr right) {
  const Expr call = subjects_in(left).back();
  const Expr tagged = call.head();
  const auto is_wanted = [&](const Role& role) {
    return !right || right.head() == function_of(role);
  };
  if (const auto role = roles_.functions.find(tag_of(tagged)); role != roles_.functions.end())
    return left == call && is_wanted(role->second) ? for_function(scope, tagged, role->second)
                                                   : std::vector<Law>();
  const LoopRole& role = roles_.loops.at(tag_of(tagged));
  const bool has_shape = subjects_in(left).size() == (role.state.component_of(0) ? 2 : 1);
  if (!has_shape || std::ranges::none_of(role.heads, is_wanted)) return {};
  Exprs handlers = call.arguments();
  handlers.resize(handlers_of(tagged->parts.front()));
  const auto round = fixed_for(scope, tagged(handlers), right);
  return round ? for_loop(scope, tagged(handlers), *round) : std::vector<Law>();
}

}  // namespace ctc::prove
