#include "frontend/loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "frontend/parser.hpp"
#include "frontend/recursion.hpp"
#include "kernel/rules.hpp"

namespace ctc::embedded {
std::string_view prelude_source();
}

namespace ctc::frontend {
namespace {

using kernel::Primitive;
using kernel::refuse;
using kernel::System;
using syntax::DeclarationId;

/// These definitions of the prelude are reached through their operators alone.
constexpr std::array operator_only{Primitive::NotEqual, Primitive::Greater, Primitive::GreaterEqual,
                                   Primitive::And, Primitive::Or};

std::filesystem::path identity_of(const std::filesystem::path& path) {
  std::error_code failure;
  const auto canonical = std::filesystem::canonical(path, failure);
  return failure ? path : canonical;
}

void add_imported_names(Scope& scope, const Scope& imported) {
  for (const auto& [name, offered] : imported) {
    auto& candidates = scope[name];
    for (const DeclarationId id : offered) {
      if (std::ranges::count(candidates, id) == 0) candidates.push_back(id);
    }
  }
}

}  // namespace

std::optional<System> system_named_by(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& letter : extension) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  if (extension == ".t") return System::T;
  if (extension == ".ct") return System::CT;
  return std::nullopt;
}

Loader::Loader(Sources& sources, const Limits& limits)
    : sources_(sources),
      typing_(kernel::Budget("type inference", std::max(limits.budget, Limits().budget))) {
  prelude_names_ = load(sources.add("<prelude>", embedded::prelude_source()), System::T).exports;
  limits_ = limits;
  for (const DeclarationId id : prelude().declarations) {
    syntax::Declaration& declaration = forest_.declarations[id];
    const auto* found = std::ranges::find(kernel::primitive_names, declaration.name);
    if (found == kernel::primitive_names.end()) continue;
    declaration.primitive = static_cast<Primitive>(found - kernel::primitive_names.begin());
  }
  for (const Primitive hidden : operator_only) prelude_names_.erase(std::string(name_of(hidden)));
}

const LoadedFile& Loader::load(const SourceFile& source, std::optional<System> system) {
  const LoadedFile*& finished = by_path_[identity_of(source.name)];
  syntax::File parsed = parse_file(source, forest_, limits_);
  LoadedFile file;
  file.declarations = std::move(parsed.declarations);

  for (const syntax::Import& import : parsed.imports) {
    const LoadedFile& imported = load_import(source, import);
    if (imported.system == System::CT) {
      if (system == System::T) {
        refuse(import.location, fmt::format("a .t file imports only T, but {} is CT", import.path));
      }
      system = System::CT;
    }
    add_imported_names(file.exports, imported.exports);
  }
  add_own_names(file);
  file.scope = file.exports;
  file.scope.insert(prelude_names_.begin(), prelude_names_.end());

  const Recursion recursion(forest_, file.declarations, file.scope);
  file.system = system.value_or(recursion.needs_ct() ? System::CT : System::T);
  recursion.check(file.system);
  for (const auto& group : recursion.groups()) infer_group(forest_, group, typing_);
  typing_.unifier.settle();
  for (const DeclarationId id : file.declarations) {
    if (const auto* block = std::get_if<syntax::DerivationBlock>(&forest_.declarations[id].body)) {
      check_rules(block->steps, file.system);
    }
  }
  finished = &files_.emplace_back(std::move(file));
  return *finished;
}

const LoadedFile& Loader::load_import(const SourceFile& importer, const syntax::Import& import) {
  const auto path = std::filesystem::path(importer.name).parent_path() / import.path;
  const auto known = by_path_.find(identity_of(path));
  if (known == by_path_.end()) {
    return load(sources_.read(path.string(), import.location), system_named_by(path));
  }
  if (known->second == nullptr) {
    refuse(import.location, fmt::format("importing {} closes a cycle of imports", import.path));
  }
  return *known->second;
}

void Loader::add_own_names(LoadedFile& file) const {
  std::unordered_map<std::string_view, kernel::Location> own;
  for (const DeclarationId id : file.declarations) {
    const syntax::Declaration& declaration = forest_.declarations[id];
    if (const auto [first, is_new] = own.try_emplace(declaration.name, declaration.location);
        !is_new) {
      refuse(declaration.location, fmt::format("`{}` is defined twice", declaration.name),
             {{first->second, "it is first defined here"}});
    }
    file.exports[declaration.name] = {id};
  }
}

DeclarationId Loader::load_term(const SourceFile& source, const LoadedFile& file,
                                kernel::Type type) {
  const DeclarationId id = parse_term(source, forest_, limits_);
  resolve_names(forest_, id, file.scope);
  infer_group(forest_, {&id, 1}, typing_);
  Unifier& unifier = typing_.unifier;
  const OpenType actual = typing_.schemas[id].type;
  if (unifier.unify(actual, unifier.from(type)) != Unifier::Outcome::Equal) {
    refuse(forest_.declarations[id].location,
           fmt::format("this argument has type `{}`, where type `{}` is expected",
                       unifier.show(actual), to_string(type)));
  }
  unifier.settle();
  return id;
}

}  // namespace ctc::frontend
