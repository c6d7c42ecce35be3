// What `check --json` prints; docs/commands.md has the format.
#pragma once

#include <string>
#include <vector>

#include "driver/input.hpp"
#include "translate/explain/explanation.hpp"

namespace ctc::driver {

[[nodiscard]] std::string json_of(Input& accepted, const std::vector<translate::Reason>& reasons);
[[nodiscard]] std::string json_of(const frontend::Sources& sources, const Error& error);

}  // namespace ctc::driver
