// Turns typed syntax into a kernel program, copying each schema for each type at which it is used.
#pragma once

#include <map>
#include <set>
#include <span>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/program.hpp"
#include "frontend/limits.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/gaps.hpp"
#include "frontend/typing/inference.hpp"
#include "frontend/typing/local_recursion.hpp"

namespace ctc::frontend {

class Elaborator {
 public:
  Elaborator(const syntax::Forest& forest, Typing& typing, const Limits& limits, Refusals& refusals,
             Chains chains = {})
      : forest_(forest),
        typing_(typing),
        refusals_(refusals),
        limits_(limits),
        budget_("expanding patterns and schemas", limits.budget),
        chains_(std::move(chains)) {}

  /// Adds a declaration, with its type variables at N, and everything that it reaches.
  core::DefinitionId add(syntax::DeclarationId id);

  /// Adds the prelude's own definition of a primitive, which `add` leaves as a leaf.
  core::DefinitionId add_spelled_out(syntax::DeclarationId id);

  [[nodiscard]] core::Program& program() { return program_; }
  [[nodiscard]] const Gaps& gaps() const { return gaps_; }

  /// In the order of the source.
  [[nodiscard]] std::vector<Note> warnings() const;

 private:
  using Instance = std::pair<syntax::DeclarationId, std::vector<core::Type>>;
  using Terms = std::vector<core::TermId>;

  core::DefinitionId request(const Instance& instance);
  core::DefinitionId instance_at(syntax::ExpressionId name);
  void define_pending();
  void define(core::DefinitionId id, const syntax::Declaration& declaration);
  void set_body(core::DefinitionId id, core::TermId term);

  core::Type ground(OpenType type, std::span<const core::Type> values, Location at);
  core::Type type_at(syntax::ExpressionId id);
  core::VariableId bind(syntax::BinderId binder);

  core::TermId term(syntax::ExpressionId id, Terms arguments = {});
  core::TermId name(syntax::ExpressionId id, const syntax::Name& name, Terms arguments);
  core::TermId match(const syntax::Match& match, Location location);
  core::TermId fold(syntax::ExpressionId id, const syntax::Fold& fold);
  core::TermId constructor(syntax::ExpressionId id, std::uint32_t index, Terms arguments);
  core::TermId primitive(core::Primitive primitive, Terms arguments);
  core::TermId recursor(syntax::ExpressionId id, Terms arguments);

  template <class Build>
  core::TermId saturate(std::span<const core::Type> parameters, Terms arguments,
                        const Build& build);

  const syntax::Forest& forest_;
  Typing& typing_;
  Refusals& refusals_;
  std::map<Location, std::string> warnings_;
  Limits limits_;
  Budget budget_;
  Chains chains_;
  Gaps gaps_;
  RecursiveLets recursive_lets_;
  std::set<core::VariableId> suggestions_;
  std::unordered_set<core::VariableId> evaluated_;
  core::Program program_;
  std::map<Instance, core::DefinitionId> instances_;
  std::vector<Instance> pending_;

  Instance current_;
  Location users_place_;  ///< The last at which a type was worked out, for messages.
  Store<syntax::BinderId, core::VariableId> variables_;
};

}  // namespace ctc::frontend
