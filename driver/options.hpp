// What the command line asked for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/limits.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::driver {

struct Options {
  std::string file = "-";
  std::optional<std::string> entry;
  std::vector<std::string> arguments;
  std::optional<std::string> output;

  bool allow_partial = false;
  bool no_norms = false;
  bool explain = false;
  bool json = false;
  bool interpret = false;
  unsigned optimisation = 2;
  std::string emit = "exe";
  std::string cpu = "generic";
  std::optional<std::string> library_name;

  bool no_closed_forms = false;
  bool remarks = false;
  bool verify_passes = false;
  bool stress = false;
  std::vector<std::string> disabled_passes;
  std::vector<std::string> dumped_passes;

  std::optional<unsigned> level;
  bool derivation = false;
  bool primitive = false;

  std::optional<std::string> form;  ///< Of `show`.
  bool fragment = false;
  bool calls = false;
  bool states_preconditions = false;  ///< `certify` does, so it wants as few as will do.
  bool check_with_coq = false;
  std::string language;  ///< Of `export`.

  std::string strategy = "outermost";
  std::uint64_t seed = 0;
  std::uint64_t steps = 1'000'000;

  std::string other_file;  ///< Of `equiv`.
  std::optional<std::string> other_entry;

  frontend::Limits limits;
  runtime::MemoryLimits memory;
};

}  // namespace ctc::driver
