// From a lowered program to the back end's own representation, through a list of named passes.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "backend/ir/ir.hpp"
#include "core/program.hpp"

namespace ctc::backend {

struct PassDescription {
  std::string_view name;
  std::string_view purpose;
  bool is_optional = true;
};

/// In the order in which they run.
[[nodiscard]] std::vector<PassDescription> passes();

struct Settings {
  std::set<std::string, std::less<>> disabled{};
  bool verify = false;  ///< Check scopes and types after each pass.
  bool stress = false;  ///< Make code that tests its memory; see `ctc_stress`.

  /// If set, these are shown the result of each pass that runs.
  std::function<void(std::string_view, const core::Program&)> after_pass{};
  std::function<void(std::string_view, const ir::Module&)> after_scheduling{};

  /// If set, it is told which loops were summarised, and where thunks and closures remain.
  std::function<void(const Note&)> remark{};
};

/// The program has no `rec` and no derivation, and its entry's arguments and result hold no
/// function.
[[nodiscard]] ir::Unit to_ir(core::Program program, const Settings& settings = {});

}  // namespace ctc::backend
