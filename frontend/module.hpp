// The frontend's way in: a source file, with its imports, as a typed program.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/program.hpp"
#include "frontend/loader.hpp"
#include "frontend/typing/elaborator.hpp"

namespace ctc::frontend {

class Module {
 public:
  struct Listed {
    core::DefinitionId definition;  ///< For a schema, its copy at N.
    std::string type;               ///< With the schema's variables.
  };

  using Check = std::function<void(const core::Program&, core::System)>;

  /// Refuses errors of syntax, scope, type, coverage and rule, and with them what `check` refuses
  /// in the definitions that have none. With no `system`, the file is T unless its contents need
  /// CT.
  Module(Sources& sources, const SourceFile& file, std::optional<core::System> system,
         const Limits& limits, const Check& check = {});

  [[nodiscard]] std::vector<Note> warnings() const { return elaborator_->warnings(); }

  [[nodiscard]] core::System system() const { return file_.system; }
  [[nodiscard]] core::Program& program() { return elaborator_->program(); }

  /// The file's own definitions, in order.
  [[nodiscard]] std::vector<Listed> listing();

  /// Makes the entry `name`, else `main`, else the file's last definition.
  void choose_entry(const std::optional<std::string>& name);

  /// Adds a closed term, of the given type if any, which may use the file's definitions.
  core::DefinitionId add_term(const SourceFile& text, std::optional<core::Type> type);

  /// What the file can name.
  [[nodiscard]] Scope scope() const;

  /// With a schema's variables.
  [[nodiscard]] std::string type_of(syntax::DeclarationId id);

 private:
  const LoadedFile& load(const SourceFile& file, std::optional<core::System> system);
  void elaborate(const Limits& limits, const Chains& chains);

  /// Returns the limit, if any, that kept out a chain on which the verdict may depend.
  std::optional<Error> elaborate_with_needed_chains(const Limits& limits);

  Refusals refusals_;
  Loader loader_;
  const LoadedFile& file_;
  Location start_;
  std::optional<Elaborator> elaborator_;  ///< Made anew for each choice of chains.
};

/// The prelude's definitions of the primitives in T_0, each under its primitive's name.
[[nodiscard]] core::Program spelled_out_primitives();

}  // namespace ctc::frontend
