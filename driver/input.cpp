#include "driver/input.hpp"

namespace ctc::driver {

Input::Input(const Options& given, frontend::Sources& texts)
    : options(given),
      sources(texts),
      module(texts, given.file == "-" ? texts.read_standard_input() : texts.read(given.file),
             frontend::system_named_by(given.file), given.limits),
      standard{module.system(), given.allow_partial, given.limits.budget} {
  // An entry from the prelude is a new definition, which must be there to be checked.
  if (given.entry) module.choose_entry(given.entry);
  levels = translate::verify(module.program(), standard);
}

kernel::Program& Input::with_entry() {
  module.choose_entry(options.entry);
  return module.program();
}

}  // namespace ctc::driver
