// Takes a file and its imports through parsing, scoping and inference, each file once.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "frontend/limits.hpp"
#include "frontend/sources.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/inference.hpp"
#include "frontend/typing/scope.hpp"

namespace ctc::frontend {

struct LoadedFile {
  core::System system = core::System::T;
  std::vector<syntax::DeclarationId> declarations;
  Scope exports;  ///< Its own names, and those of its imports that they do not hide.
};

class Loader {
 public:
  /// Loads the prelude.
  Loader(Sources& sources, const Limits& limits, Refusals& refusals);

  /// `system` is what the file is to be read as; with none, its contents decide.
  const LoadedFile& load(const SourceFile& source, std::optional<core::System> system);

  /// Loads a text that is one term, of the given type if any, in the scope of `file`.
  syntax::DeclarationId load_term(const SourceFile& source, const LoadedFile& file,
                                  std::optional<core::Type> type);

  /// The file's exports, and the prelude's names that they do not hide.
  [[nodiscard]] Scope scope_of(const LoadedFile& file) const;

  [[nodiscard]] const LoadedFile& prelude() const { return files_.front(); }
  [[nodiscard]] const std::deque<LoadedFile>& files() const { return files_; }
  [[nodiscard]] const syntax::Forest& forest() const { return forest_; }
  [[nodiscard]] Typing& typing() { return typing_; }

 private:
  const LoadedFile& load_import(const SourceFile& importer, const syntax::Import& import);
  void add_definitions(const std::vector<syntax::DeclarationId>& declarations, Scope& own);
  void check_derivations(const LoadedFile& file);

  Sources& sources_;
  Refusals& refusals_;
  Limits limits_;
  std::uint32_t import_depth_ = 0;
  syntax::Forest forest_;
  Typing typing_;
  std::deque<LoadedFile> files_;
  Scope prelude_names_;

  /// Null while the file is being loaded.
  std::map<std::filesystem::path, const LoadedFile*> by_path_;
};

/// The system that a file's extension names, in any letter case.
[[nodiscard]] std::optional<core::System> system_named_by(const std::filesystem::path& path);

}  // namespace ctc::frontend
