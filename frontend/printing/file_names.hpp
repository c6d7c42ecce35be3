// Chooses the names that all the definitions of a printed file share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "core/program.hpp"
#include "frontend/printing/data_names.hpp"

namespace ctc::frontend {

class FileNames {
 public:
  /// `order` has the definitions that are printed.
  FileNames(const core::Program& program, const std::vector<core::DefinitionId>& order);

  [[nodiscard]] const DataNames& data() const { return data_; }
  [[nodiscard]] const std::string& of(core::DefinitionId id) const { return definitions_[id]; }

  /// `fst` or `snd`, for a match that does no more than that, unless a definition hides them.
  [[nodiscard]] std::optional<std::string_view> projection_for(const core::Case& form) const;

  /// The names, other than constructors, that the variables of a definition must not hide.
  [[nodiscard]] std::unordered_set<std::string> used_by(core::DefinitionId id) const;

 private:
  const core::Program& program_;
  DataNames data_;
  Store<core::DefinitionId, std::string> definitions_;
  bool has_projections_;
};

}  // namespace ctc::frontend
