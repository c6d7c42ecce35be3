#include "prove/certificates/model.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/prelude.hpp"
#include "translate/simplify/parameter_names.hpp"

namespace ctc::prove {

using core::DefinitionId;

Model Model::with(std::map<DefinitionId, Expr> others) const {
  Model changed(syntax_, equations);
  changed.functions = std::move(others);
  changed.base_ = this;
  return changed;
}

Expr Model::operator[](DefinitionId id) const {
  const auto own = functions.find(id);
  return own != functions.end() || base_ == nullptr ? functions.at(id) : (*base_)[id];
}

Importer Model::importer() const {
  return {syntax_, equations.program, [this](DefinitionId id) { return (*this)[id]; }};
}

Exprs Model::arguments_for(DefinitionId id) const {
  const std::vector<std::string> names = translate::parameter_names(equations.program, id);
  Exprs variables;
  for (const core::Type type : equations.program.definitions[id].type.parameters())
    variables.push_back(
        syntax_.variable(type, variables.size() < names.size() ? names[variables.size()] : ""));
  return variables;
}

Exprs Model::preconditions(DefinitionId id, const Exprs& arguments) const {
  if (base_ != nullptr) return base_->preconditions(id, arguments);
  Exprs claims;
  for (const core::TermId term : equations.preconditions_of(id))
    claims.push_back(holds(importer().at(term, id, arguments)));
  return claims;
}

Exprs Model::norms(DefinitionId id, const Exprs& arguments) const {
  Exprs terms;
  for (const core::TermId term : equations.norms_of(id))
    terms.push_back(importer().at(term, id, arguments));
  return terms;
}

Law Model::equation(DefinitionId id) const {
  const Exprs arguments = arguments_for(id);
  return {arguments, preconditions(id, arguments),
          equal((*this)[id](arguments), importer().body(id, arguments))};
}

Law Model::written_equation(DefinitionId id) const {
  const auto written = equations.argument.written.find(id);
  if (written == equations.argument.written.end()) return equation(id);
  const Exprs arguments = arguments_for(id);
  const Exprs later(arguments.begin() + std::ssize(equations.program.definitions[id].parameters),
                    arguments.end());
  return {arguments, preconditions(id, arguments),
          equal((*this)[id](arguments), importer().at(written->second, id, arguments)(later))};
}

Law Model::agreement(DefinitionId id, Expr function) const {
  const Exprs arguments = arguments_for(id);
  return {arguments, preconditions(id, arguments),
          equal(function(arguments), (*this)[id](arguments))};
}

Expr Model::meaning_of_copy(DefinitionId id) const {
  const auto& copied = equations.argument.copied;
  const Importer resolving{syntax_, equations.program, [&](DefinitionId other) {
                             return copied.contains(other) ? meaning_of_copy(other)
                                                           : (*this)[other];
                           }};
  Exprs parameters = arguments_for(id);
  parameters.resize(equations.program.definitions[id].parameters.size());
  return lambda(parameters, resolving.at(copied.at(id), id, parameters));
}

Expr Model::require(Expr proof, DefinitionId id, std::string_view what) const {
  if (!proof) give_up(id, fmt::format("no proof for Coq was found that {}", what));
  return proof;
}

void Model::give_up(DefinitionId id, std::string_view reason) const {
  const auto& definitions = equations.program.definitions;
  const Location location =
      definitions[core::is_users(definitions[id].location) ? id : equations.program.entry].location;
  throw Error(Failure::Limit, location,
              fmt::format("cannot certify `{}`: {}", definitions[id].name, reason));
}

}  // namespace ctc::prove
