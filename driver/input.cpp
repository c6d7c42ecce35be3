#include "driver/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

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
  if (given.entry) {
    const std::size_t before = module.program().definitions.size();
    module.choose_entry(given.entry);
    if (module.program().definitions.size() > before) verify(module.program());
  }
  if (!given.json) warn();
}

Input::Input(const Options& given, frontend::Sources& texts, const frontend::SourceFile& text)
    : options(given),
      sources(texts),
      file(to_be_checked(&text)),
      module(texts, text, frontend::system_named_by(text.name), given.limits,
             [&](const core::Program& program, core::System system) {
               standard = {system, given.allow_partial, given.limits.budget};
               verify(program);
             }) {}

void Input::verify(const core::Program& program) {
  translate::Acceptance acceptance =
      options.no_norms
          ? translate::Acceptance{kernel::verify(program, standard, translate::refusal_of_loop)}
          : translate::verify_with_norms(program, standard,
                                         options.states_preconditions
                                             ? translate::Preconditions::Needed
                                             : translate::Preconditions::All);
  levels = std::move(acceptance.levels);
  by_norms = std::move(acceptance.by_norms);
}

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
  // The term may have a `let rec`.
  if (std::ranges::any_of(program.definitions, &core::Definition::is_local))
    standard.system = core::System::CT;
  if (standard.system == core::System::CT) keep_to_t_if_possible();
  verify(program);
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

core::Program& Input::with_entry() { return adopt(&translate::ByNorms::with_ghosts); }

core::Program& Input::to_run() {
  // What is compiled from it is known to terminate, but need not progress.
  if (by_norms) standard.allow_partial = true;
  return adopt(&translate::ByNorms::to_run);
}

core::Program& Input::adopt(core::Program translate::ByNorms::* version) {
  if (by_norms && !std::exchange(has_adopted_, true)) module.program() = *by_norms.*version;
  if (term) {
    module.program().entry = *term;
  } else {
    module.choose_entry(options.entry);
  }
  return module.program();
}

}  // namespace ctc::driver
