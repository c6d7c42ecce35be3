#include "driver/input.hpp"

#include <fmt/format.h>

#include "core/traversal.hpp"
#include "driver/terminal.hpp"
#include "translate/explain/bad_loops.hpp"

namespace ctc::driver {
namespace {

const frontend::SourceFile& to_be_checked(const frontend::SourceFile* file) {
  show_activity("checking");
  return *file;
}

}  // namespace

Input::Input(const Options& given, frontend::Sources& texts)
    : Input(given, texts,
            given.file == "-" ? texts.read_standard_input(given.limits)
                              : texts.read(given.file, given.limits)) {
  // An entry from the prelude is a new definition, which needs a level too.
  if (given.entry && with_entry().definitions.size() > levels.size())
    levels = kernel::verify(module.program(), standard, translate::refusal_of_loop);
  if (!given.json) warn();
}

Input::Input(const Options& given, frontend::Sources& texts, const frontend::SourceFile& text)
    : options(given),
      sources(texts),
      file(to_be_checked(&text)),
      module(texts, text, frontend::system_named_by(text.name), given.limits,
             [&](const core::Program& program, core::System system) {
               standard = {system, given.allow_partial, given.limits.budget};
               levels = kernel::verify(program, standard, translate::refusal_of_loop);
             }) {}

void Input::warn() const {
  for (const Note& warning : module.warnings()) tell(sources, warning, frontend::Severity::Warning);
}

void Input::enter_term(const frontend::SourceFile& text) {
  term = module.add_term(text, std::nullopt);
  core::Program& program = module.program();
  core::Definition& definition = program.definitions[*term];
  definition.name = "it";
  const auto* named = program.as<core::Global>(definition.body);
  if (named != nullptr && definition.parameters.empty()) term = named->definition;
  program.entry = *term;
  if (standard.system == core::System::CT) keep_to_t_if_possible();
  levels = kernel::verify(program, standard, translate::refusal_of_loop);
}

/// A circular definition that the term does not reach should not take it out of T.
void Input::keep_to_t_if_possible() {
  core::Program& program = module.program();
  const Components groups = components_of(program);
  Store<core::DefinitionId, bool> is_reached(program.definitions.size());
  for (const core::DefinitionId id : reachable_definitions(program)) {
    const core::Definition& definition = program.definitions[id];
    if (groups.around(id).cyclic ||
        (definition.derivation && !could_be_in_t(*definition.derivation)) ||
        frontend::system_named_by(sources.file_of(definition.location).name) == core::System::CT)
      return;
    is_reached[id] = true;
  }
  for (const core::DefinitionId id : program.definitions.ids()) {
    if (!is_reached[id]) program.make_constant(id);
  }
  standard.system = core::System::T;
}

std::string Input::class_of(core::DefinitionId id) const {
  return fmt::format("{}_{}", name_of(standard.system), levels[id]);
}

std::string Input::line_for(const frontend::Module::Listed& listed) {
  return fmt::format("{} : {}  ({})\n", module.program().definitions[listed.definition].name,
                     listed.type, class_of(listed.definition));
}

core::Program& Input::with_entry() {
  if (term) {
    module.program().entry = *term;
  } else {
    module.choose_entry(options.entry);
  }
  return module.program();
}

}  // namespace ctc::driver
