#include "frontend/module.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <ranges>

#include "frontend/syntax/hints.hpp"
#include "frontend/typing/chain_search.hpp"

namespace ctc::frontend {

using syntax::DeclarationId;

Module::Module(Sources& sources, const SourceFile& file, std::optional<core::System> system,
               const Limits& limits, const Check& check)
    : loader_(sources, limits, refusals_), file_(load(file, system)), start_{file.id, 0} {
  const std::optional<Error> shortfall = elaborate_with_needed_chains(limits);
  const bool is_accepted = check && refusals_.attempt([&] { check(program(), file_.system); });
  // The missing chain might have made it progress, so a refusal would be a guess.
  if (shortfall && !is_accepted) throw Error(*shortfall);
  refusals_.stop_if_any();
}

void Module::elaborate(const Limits& limits, const Chains& chains) {
  elaborator_.emplace(loader_.forest(), loader_.typing(), limits, refusals_, chains);
  for (const LoadedFile& loaded : loader_.files() | std::views::drop(1)) {
    for (const DeclarationId id : loaded.declarations) {
      if (loader_.forest().declarations[id].health == syntax::Health::Sound) elaborator_->add(id);
    }
  }
}

std::optional<Error> Module::elaborate_with_needed_chains(const Limits& limits) {
  ChainSearch search(limits.budget);
  Chains fitting;
  elaborate(limits, fitting);
  for (; search.widen(program(), elaborator_->gaps()); fitting = search.chains()) {
    try {
      elaborate(limits, search.chains());
    } catch (const Error& limit) {
      elaborate(limits, fitting);
      return search.is_hopeless() ? std::nullopt : std::optional(limit);
    }
  }
  return std::nullopt;
}

const LoadedFile& Module::load(const SourceFile& file, std::optional<core::System> system) {
  const LoadedFile* loaded = nullptr;
  if (!refusals_.attempt([&] { loaded = &loader_.load(file, system); })) refusals_.stop_if_any();
  return *loaded;
}

Scope Module::scope() const {
  Scope names = loader_.scope_of(file_);
  names.terms.erase("++");
  return names;
}

std::string Module::type_of(DeclarationId id) {
  Typing& typing = loader_.typing();
  return typing.unifier.show(typing.schemas[id].type, std::numeric_limits<std::size_t>::max());
}

std::vector<Module::Listed> Module::listing() {
  std::vector<Listed> lines;
  for (const DeclarationId id : file_.declarations)
    lines.push_back({elaborator_->add(id), type_of(id)});
  return lines;
}

void Module::choose_entry(const std::optional<std::string>& name) {
  const auto& own = file_.declarations;
  if (name) {
    const Names<Meaning> scope = this->scope().terms;
    const auto found = scope.find(*name);
    if (found == scope.end()) {
      std::vector<std::string_view> candidates;
      for (const auto& [known, declarations] : scope) candidates.emplace_back(known);
      const auto hint = hint_at_near_name(*name, candidates);
      reject_usage(
          fmt::format("--entry: there is no definition `{}`{}", *name, hint ? "; " + *hint : ""));
    }
    if (found->second.size() > 1) {
      reject_usage(fmt::format("--entry: `{}` comes from more than one import", *name));
    }
    const auto* definition = std::get_if<DeclarationId>(&found->second.front().meaning);
    if (definition == nullptr)
      reject_usage(fmt::format("--entry: `{}` is not a definition", *name));
    program().entry = elaborator_->add(*definition);
    return;
  }
  if (own.empty()) refuse(start_, "this file has no definition to be its entry");
  const auto main = std::ranges::find_if(
      own, [&](DeclarationId id) { return loader_.forest().declarations[id].name == "main"; });
  program().entry = elaborator_->add(main != own.end() ? *main : own.back());
}

core::DefinitionId Module::add_term(const SourceFile& text, std::optional<core::Type> type) {
  const core::DefinitionId id = elaborator_->add(loader_.load_term(text, file_, type));
  refusals_.stop_if_any();
  return id;
}

core::Program spelled_out_primitives() {
  Sources sources;
  Refusals refusals;
  Loader loader(sources, {}, refusals);
  Elaborator elaborator(loader.forest(), loader.typing(), {}, refusals);
  for (const DeclarationId id : loader.prelude().declarations) {
    if (loader.forest().declarations[id].primitive) elaborator.add_spelled_out(id);
  }
  return std::move(elaborator.program());
}

}  // namespace ctc::frontend
