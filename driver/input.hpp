// The program named on the command line, read and checked.
#pragma once

#include "driver/options.hpp"
#include "frontend/module.hpp"
#include "frontend/sources.hpp"
#include "translate/verify.hpp"

namespace ctc::driver {

struct Input {
  /// Refuses a program that is not in its system.
  Input(const Options& given, frontend::Sources& texts);

  /// The program, with the entry that the command line asks for.
  kernel::Program& with_entry();

  const Options& options;
  frontend::Sources& sources;
  translate::Standard standard;
  translate::LevelTable levels;
  frontend::Module module;  ///< Making it sets the two above.
};

}  // namespace ctc::driver
