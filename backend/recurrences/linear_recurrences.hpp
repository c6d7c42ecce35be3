// Makes linear recurrences in several values, or with a modulus, take logarithmic time.
//
// The loop itself is left as it is. Each call of it from outside first tests whether there are
// rounds enough for a shortcut to pay, unless it is known that there are not.
#pragma once

#include <functional>
#include <string>

#include "backend/closed_forms/closed_forms.hpp"
#include "backend/recurrences/far_paths.hpp"

namespace ctc::backend {

using RemarkOn = std::function<void(core::DefinitionId, const std::string&)>;

void skip_linear_rounds(SummarisedProgram& source, Skipping skipping, const RemarkOn& remark);

}  // namespace ctc::backend
