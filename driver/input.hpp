// The program named on the command line, read and checked.
#pragma once

#include "driver/options.hpp"
#include "frontend/module.hpp"
#include "frontend/sources.hpp"
#include "kernel/verify.hpp"
#include "translate/norms/norms.hpp"

namespace ctc::driver {

struct Input {
  /// Refuses a program that is not in its system.
  Input(const Options& given, frontend::Sources& texts);

  /// The same for a text that is at hand.
  Input(const Options& given, frontend::Sources& texts, const frontend::SourceFile& text);

  /// Shows the warnings, which the first constructor does by itself.
  void warn() const;

  /// Makes a closed term the entry: the definition that it names, or else a new one called `it`.
  /// Definitions that it does not reach may be lost.
  void enter_term(const frontend::SourceFile& text);

  /// The program, with the entry that the command line asks for, and with ghosts if it needs norms.
  core::Program& with_entry();

  /// The same with no ghosts, to be run. Later calls of `with_entry` give this too.
  core::Program& to_run();

  /// Such as `T_1`.
  [[nodiscard]] std::string class_of(core::DefinitionId id) const;

  /// As `ctc check` prints it.
  [[nodiscard]] std::string line_for(const frontend::Module::Listed& listed);

  const Options& options;
  frontend::Sources& sources;
  const frontend::SourceFile& file;
  std::optional<core::DefinitionId> term{};
  kernel::Standard standard;
  kernel::LevelTable levels;
  std::optional<translate::ByNorms> by_norms;
  frontend::Module module;  ///< Making it sets the three above.

 private:
  void verify(const core::Program& program);
  void keep_to_t_if_possible();
  core::Program& adopt(core::Program translate::ByNorms::* version);

  bool has_adopted_ = false;
};

}  // namespace ctc::driver
