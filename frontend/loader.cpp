#include "frontend/loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "frontend/syntax/parser.hpp"
#include "frontend/typing/data_types.hpp"
#include "frontend/typing/recursion.hpp"
#include "kernel/rules.hpp"

namespace ctc::frontend {
namespace {

using core::Primitive;
using core::System;
using syntax::DeclarationId;

/// These definitions of the prelude are reached through their operators alone.
constexpr std::array operator_only{Primitive::NotEqual, Primitive::Greater, Primitive::GreaterEqual,
                                   Primitive::And, Primitive::Or};

std::filesystem::path identity_of(const std::filesystem::path& path) {
  std::error_code failure;
  const auto canonical = std::filesystem::canonical(path, failure);
  return failure ? path : canonical;
}

template <class Meant>
void add_imported(Names<Meant>& names, const Names<Meant>& imported) {
  for (const auto& [name, offers] : imported) {
    auto& known = names[name];
    for (const Offer<Meant>& offer : offers) {
      if (std::ranges::count(known, offer.meaning, &Offer<Meant>::meaning) == 0)
        known.push_back(offer);
    }
  }
}

/// Adds the names of `outer` that `scope` does not hide.
void add_unhidden(Scope& scope, const Scope& outer) {
  scope.terms.insert(outer.terms.begin(), outer.terms.end());
  scope.types.insert(outer.types.begin(), outer.types.end());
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

Loader::Loader(Sources& sources, const Limits& limits, Refusals& refusals)
    : sources_(sources),
      refusals_(refusals),
      typing_(Budget("type inference", std::max(limits.budget, Limits().budget))) {
  prelude_names_ = {{{"size", {{syntax::Size{}, {}}}}}, {{"List", {{core::DataId::List, {}}}}}};
  add_unhidden(prelude_names_, load(prelude_file(), System::T).exports);
  prelude_names_.terms["++"] = prelude_names_.terms.at("append");
  limits_ = limits;
  for (const DeclarationId id : prelude().declarations) {
    syntax::Declaration& declaration = forest_.declarations[id];
    const auto* found = std::ranges::find(core::primitive_names, declaration.name);
    if (found == core::primitive_names.end()) continue;
    declaration.primitive = static_cast<Primitive>(found - core::primitive_names.begin());
  }
  for (const Primitive hidden : operator_only)
    prelude_names_.terms.erase(std::string(name_of(hidden)));
}

const LoadedFile& Loader::load(const SourceFile& source, std::optional<System> system) {
  const LoadedFile*& finished = by_path_[identity_of(source.name)];
  syntax::File parsed = parse_file(source, forest_, limits_, refusals_);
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
    add_imported(file.exports.terms, imported.exports.terms);
    add_imported(file.exports.types, imported.exports.types);
  }
  Scope own;
  declare_data(forest_, parsed, scope_of(file), own, refusals_);
  add_definitions(file.declarations, own);
  add_unhidden(own, file.exports);
  file.exports = std::move(own);
  const Scope scope = scope_of(file);
  Recursion recursion(forest_, file.declarations, {scope, parsed.unread_names, refusals_});
  file.system = system.value_or(recursion.needs_ct() ? System::CT : System::T);
  recursion.check(file.system, refusals_);
  for (const auto& group : recursion.groups()) infer_group(forest_, group, typing_, refusals_);
  typing_.unifier.settle();
  check_derivations(file);
  recursion.spread_taint();
  finished = &files_.emplace_back(std::move(file));
  return *finished;
}

Scope Loader::scope_of(const LoadedFile& file) const {
  Scope scope = file.exports;
  add_unhidden(scope, prelude_names_);
  return scope;
}

void Loader::check_derivations(const LoadedFile& file) {
  for (const DeclarationId id : file.declarations) {
    syntax::Declaration& declaration = forest_.declarations[id];
    const auto* block = std::get_if<syntax::DerivationBlock>(&declaration.body);
    if (block != nullptr && declaration.health != syntax::Health::Broken &&
        !refusals_.attempt([&] { kernel::check_rules(block->steps, file.system); }))
      declaration.health = syntax::Health::Broken;
  }
}

const LoadedFile& Loader::load_import(const SourceFile& importer, const syntax::Import& import) {
  const auto path = std::filesystem::path(importer.name).parent_path() / import.path;
  const auto known = by_path_.find(identity_of(path));
  if (known == by_path_.end()) {
    if (++import_depth_ > limits_.import_depth) {
      throw Error(
          Failure::Limit, import.location,
          fmt::format("imports passed their limit of {} levels; --max-import-depth raises it",
                      limits_.import_depth));
    }
    const LoadedFile& file =
        load(sources_.read(path.string(), limits_, import.location), system_named_by(path));
    --import_depth_;
    return file;
  }
  if (known->second == nullptr) {
    refuse(import.location, fmt::format("importing {} closes a cycle of imports", import.path));
  }
  return *known->second;
}

void Loader::add_definitions(const std::vector<DeclarationId>& declarations, Scope& own) {
  for (const DeclarationId id : declarations) {
    syntax::Declaration& declaration = forest_.declarations[id];
    const auto earlier = std::exchange(own.terms[declaration.name], {{id, declaration.location}});
    if (earlier.empty()) continue;
    // Equations, one to a `def`, have had their error already.
    const auto* first = std::get_if<DeclarationId>(&earlier.front().meaning);
    if ((first == nullptr || forest_.declarations[*first].health != syntax::Health::Broken) &&
        declaration.health != syntax::Health::Broken)
      refusals_.add(
          defined_twice(declaration.name, declaration.location, earlier.front().location));
    declaration.health = syntax::Health::Broken;
  }
}

DeclarationId Loader::load_term(const SourceFile& source, const LoadedFile& file,
                                std::optional<core::Type> type) {
  const DeclarationId id = parse_term(source, forest_, limits_);
  resolve_names(forest_, id, {scope_of(file), {}, refusals_});
  infer_group(forest_, {&id, 1}, typing_, refusals_);
  refusals_.stop_if_any();
  if (const auto let_rec = forest_.declarations[id].let_rec; let_rec && type)
    refuse(*let_rec, "an argument cannot have a `let rec`; define the function in the file");
  Unifier& unifier = typing_.unifier;
  const OpenType actual = typing_.schemas[id].type;
  if (type && unifier.unify(actual, unifier.from(*type)) != Unifier::Outcome::Equal) {
    refuse(forest_.declarations[id].location,
           fmt::format("this argument has type `{}`, where type `{}` is expected",
                       unifier.show(actual), to_string(*type)));
  }
  unifier.settle();
  return id;
}

}  // namespace ctc::frontend
