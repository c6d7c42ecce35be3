#include "driver/input.hpp"

#include "driver/terminal.hpp"

namespace ctc::driver {
namespace {

const frontend::SourceFile& read_named(const Options& options, frontend::Sources& sources) {
  const frontend::SourceFile& file = options.file == "-"
                                         ? sources.read_standard_input(options.limits)
                                         : sources.read(options.file, options.limits);
  show_activity("checking");
  return file;
}

}  // namespace

Input::Input(const Options& given, frontend::Sources& texts)
    : options(given),
      sources(texts),
      module(texts, read_named(given, texts), frontend::system_named_by(given.file), given.limits,
             [&](const kernel::Program& program, kernel::System system) {
               standard = {system, given.allow_partial, given.limits.budget};
               levels = translate::verify(program, standard);
             }) {
  // An entry from the prelude is a new definition, which needs a level too.
  if (given.entry && with_entry().definitions.size() > levels.size())
    levels = translate::verify(module.program(), standard);
  if (given.json) return;
  for (const kernel::Note& warning : module.warnings())
    tell(sources, warning, frontend::Severity::Warning);
}

kernel::Program& Input::with_entry() {
  module.choose_entry(options.entry);
  return module.program();
}

}  // namespace ctc::driver
