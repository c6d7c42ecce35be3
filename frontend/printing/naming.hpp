// Chooses printed names: the user's own wherever that captures nothing, else one with a number.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "core/program.hpp"
#include "core/traversal.hpp"
#include "frontend/printing/data_names.hpp"

namespace ctc::frontend {

/// Names the variables of one definition, scope by scope.
class LocalNames {
 public:
  /// `globals` are the names, other than its variables, that the definition uses.
  LocalNames(const core::Program& program, core::FreeVariables& free, const DataNames& data,
             std::unordered_set<std::string> globals)
      : program_(program), free_(free), data_(data), globals_(std::move(globals)) {}

  /// In a pattern, a capitalised name for data would be taken for a misspelt constructor.
  enum class Binder : std::uint8_t { Plain, Pattern };

  /// Names variables that are bound side by side over `scope`, until as many are unbound.
  /// One that has no name of its own and is not used is `_`.
  void bind(std::span<const core::VariableId> variables, core::TermId scope,
            Binder binder = Binder::Plain);
  void unbind(std::span<const core::VariableId> variables);

  /// In a chain of which each is the predecessor of the one before, has all spelled by the last,
  /// until that is unbound. If it has no name of its own it takes one of theirs.
  void rebuild(std::span<const core::VariableId> chain);

  struct Built {
    std::uint32_t constructor;
    std::vector<core::VariableId> fields;
  };

  /// Has `whole` spelled as a constructor on its fields, until the `parts` in which those end are
  /// unbound.
  void rebuild(core::VariableId whole, Built built, std::span<const core::VariableId> parts);

  /// Null unless it is so spelled.
  [[nodiscard]] const Built* as_built(core::VariableId variable) const;

  /// A variable as `base + offset`.
  struct Spelling {
    core::VariableId base;
    std::size_t offset = 0;
  };

  [[nodiscard]] Spelling spelling_of(core::VariableId variable) const;
  bool is_used(core::VariableId variable, core::TermId scope);

  [[nodiscard]] const std::string& of(core::VariableId variable) const {
    return chosen_.at(variable);
  }

 private:
  [[nodiscard]] std::string wanted_by(core::VariableId variable) const;
  bool is_free(const std::string& name, std::span<const core::VariableId> siblings,
               core::TermId scope);

  const core::Program& program_;
  core::FreeVariables& free_;
  const DataNames& data_;
  std::unordered_set<std::string> globals_;
  std::unordered_map<core::VariableId, std::string> chosen_;
  std::unordered_map<core::VariableId, std::vector<core::VariableId>> spelled_by_;
  std::unordered_map<core::VariableId, Spelling> spellings_;
  std::unordered_map<core::VariableId, Built> built_;
  std::unordered_map<std::string, std::vector<core::VariableId>> holders_;
};

}  // namespace ctc::frontend
