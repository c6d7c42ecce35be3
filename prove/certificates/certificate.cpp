#include "prove/certificates/certificate.hpp"

#include <fmt/format.h>

#include <functional>
#include <set>

#include "core/traversal.hpp"
#include "core/used_data.hpp"
#include "prove/certificates/lowered.hpp"
#include "prove/certificates/raised.hpp"
#include "prove/certificates/statements.hpp"
#include "render/export/transliteration.hpp"

namespace ctc::prove {
namespace {

constexpr std::string_view layout =
    R"((* A certificate that the terms of T in part 1 are the one solution of the CT equations in part 2.
   It needs only Coq's standard library. What is proved can be read from those two parts alone. *)

Local Set Warnings "-abstract-large-number".

(** * 1. The terms of T, as they are exported *)
{}
(** * 2. The statements

    [f_eq] is the CT definition of [f]. [f_unique] says that any functions which satisfy the equations
    agree with [f], and [f_ind] is induction along its calls. A parameter of a statement is a CT
    definition that has no term in part 1. Part 4 gives it one function, the same in all of them. *)
{}{}
(** * 3. The proofs *)

{}
(** * 4. The theorems *)
{})";

std::vector<core::Type> types_of(const Equations& equations) {
  const core::Program& program = equations.program;
  std::set<core::Type> types;
  const auto add_all_in = [&](core::TermId whole) {
    for (const core::TermId term : subterms_of(program, whole)) types.insert(program.type_of(term));
  };
  for (const Equations::Group& group : equations.groups) {
    for (const core::DefinitionId id : group.members) {
      types.insert(program.definitions[id].type);
      add_all_in(program.definitions[id].body);
      for (const core::TermId norm : equations.norms_of(id)) add_all_in(norm);
      if (equations.argument.written.contains(id)) add_all_in(equations.argument.written.at(id));
    }
  }
  return {types.begin(), types.end()};
}

/// `types` are those that the proofs speak of, besides the two programs' own.
std::string certificate(const core::Program& terms, const Equations& equations,
                        std::vector<core::Type> types, std::uint64_t steps,
                        const std::function<void(Certifier&)>& prove_equations) {
  Budget budget("certifying", steps);
  render::Vocabulary vocabulary(terms, render::dialect_named("coq"), "", budget);
  render::Support support(vocabulary, budget);
  const std::string definitions = definitions_text(terms, support);
  const std::string exported = support.new_definitions() + definitions;
  std::ranges::copy(types_of(equations), std::back_inserter(types));
  if (!vocabulary.admit(types, budget)) {
    throw Error(Failure::Limit, terms.definitions[terms.entry].location,
                "cannot certify this program: its equations have data that Coq cannot declare "
                "beside the export's");
  }
  Syntax syntax(budget);
  Document document(syntax, support);
  Certifier certifier(document, terms, equations);
  prove_equations(certifier);
  const Statements statements = state_theorems(certifier);
  const std::string proofs = document.text_for(statements.lemmas);
  return fmt::format(layout, exported, support.new_definitions(), statements.propositions, proofs,
                     statements.theorems);
}

}  // namespace

std::string certificate_of(const Raising& raising, std::uint64_t budget) {
  return certificate(raising.raised, Equations(raising.source, raising.norms), {}, budget,
                     [&](Certifier& certifier) { prove_raised(certifier, raising.roles); });
}

std::string certificate_of(const Lowering& lowering, std::uint64_t budget) {
  std::vector<core::Type> types = types_in(lowering.stages.terms);
  if (lowering.stages.tabulated)
    std::ranges::copy(types_in(*lowering.stages.tabulated), std::back_inserter(types));
  for (const auto& [data, operations] : lowering.stages.tables.operations)
    types.insert(types.end(), {data, operations.table});
  return certificate(
      lowering.exported, Equations(lowering.lowered, nullptr), std::move(types), budget,
      [&](Certifier& certifier) { prove_lowered(certifier, lowering.lowered, lowering.stages); });
}

}  // namespace ctc::prove
