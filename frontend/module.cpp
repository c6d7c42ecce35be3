#include "frontend/module.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <ranges>

namespace ctc::frontend {

using syntax::DeclarationId;

Module::Module(Sources& sources, const SourceFile& file, std::optional<kernel::System> system,
               const Limits& limits)
    : loader_(sources, limits),
      file_(loader_.load(file, system)),
      start_{file.id, 0},
      elaborator_(loader_.forest(), loader_.typing(), limits) {
  for (const LoadedFile& loaded : loader_.files() | std::views::drop(1)) {
    for (const DeclarationId id : loaded.declarations) elaborator_.add(id);
  }
}

std::vector<Module::Listed> Module::listing() {
  Typing& typing = loader_.typing();
  std::vector<Listed> lines;
  for (const DeclarationId id : file_.declarations) {
    lines.push_back(
        {elaborator_.add(id),
         typing.unifier.show(typing.schemas[id].type, std::numeric_limits<std::size_t>::max())});
  }
  return lines;
}

void Module::choose_entry(const std::optional<std::string>& name) {
  const auto& own = file_.declarations;
  if (name) {
    const auto found = file_.scope.find(*name);
    if (found == file_.scope.end()) {
      kernel::reject_usage(fmt::format("--entry: there is no definition `{}`", *name));
    }
    if (found->second.size() > 1) {
      kernel::reject_usage(fmt::format("--entry: `{}` comes from more than one import", *name));
    }
    program().entry = elaborator_.add(found->second.front());
    return;
  }
  if (own.empty()) kernel::refuse(start_, "this file has no definition to be its entry");
  const auto main = std::ranges::find_if(
      own, [&](DeclarationId id) { return loader_.forest().declarations[id].name == "main"; });
  program().entry = elaborator_.add(main != own.end() ? *main : own.back());
}

kernel::DefinitionId Module::add_term(const SourceFile& text, kernel::Type type) {
  return elaborator_.add(loader_.load_term(text, file_, type));
}

kernel::Program spelled_out_primitives() {
  Sources sources;
  Loader loader(sources, {});
  Elaborator elaborator(loader.forest(), loader.typing(), {});
  for (const DeclarationId id : loader.prelude().declarations) {
    if (loader.forest().declarations[id].primitive) elaborator.add_spelled_out(id);
  }
  return std::move(elaborator.program());
}

}  // namespace ctc::frontend
