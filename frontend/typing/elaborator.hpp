// Turns typed syntax into a kernel program, copying each schema for each type at which it is used.
#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "core/program.hpp"
#include "frontend/limits.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/inference.hpp"

namespace ctc::frontend {

class Elaborator {
 public:
  Elaborator(const syntax::Forest& forest, Typing& typing, const Limits& limits,
             kernel::Refusals& refusals)
      : forest_(forest),
        typing_(typing),
        refusals_(refusals),
        limits_(limits),
        budget_("expanding patterns and schemas", limits.budget) {}

  /// Adds a declaration, with its type variables at N, and everything that it reaches.
  kernel::DefinitionId add(syntax::DeclarationId id);

  /// Adds the prelude's own definition of a primitive, which `add` leaves as a leaf.
  kernel::DefinitionId add_spelled_out(syntax::DeclarationId id);

  [[nodiscard]] kernel::Program& program() { return program_; }

  /// In the order of the source.
  [[nodiscard]] std::vector<kernel::Note> warnings() const;

 private:
  using Instance = std::pair<syntax::DeclarationId, std::vector<kernel::Type>>;
  using Terms = std::vector<kernel::TermId>;

  kernel::DefinitionId request(const Instance& instance);
  kernel::DefinitionId instance_at(syntax::ExpressionId name);
  void define_pending();
  void define(kernel::DefinitionId id, const syntax::Declaration& declaration);
  void set_body(kernel::DefinitionId id, kernel::TermId term);

  kernel::Type ground(OpenType type, std::span<const kernel::Type> values, kernel::Location at);
  kernel::VariableId bind(syntax::BinderId binder);

  kernel::TermId term(syntax::ExpressionId id, Terms arguments = {});
  kernel::TermId name(syntax::ExpressionId id, const syntax::Name& name, Terms arguments);
  kernel::TermId match(const syntax::Match& match, kernel::Location location);
  kernel::TermId primitive(kernel::Primitive primitive, Terms arguments);
  kernel::TermId recursor(syntax::ExpressionId id, Terms arguments);

  template <class Build>
  kernel::TermId saturate(std::span<const kernel::Type> parameters, Terms arguments,
                          const Build& build);

  const syntax::Forest& forest_;
  Typing& typing_;
  kernel::Refusals& refusals_;
  std::map<kernel::Location, std::string> warnings_;
  Limits limits_;
  kernel::Budget budget_;
  kernel::Program program_;
  std::map<Instance, kernel::DefinitionId> instances_;
  std::vector<Instance> pending_;

  Instance current_;
  kernel::Store<syntax::BinderId, kernel::VariableId> variables_;
};

}  // namespace ctc::frontend
