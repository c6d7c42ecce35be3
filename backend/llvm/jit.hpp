// Loads a generated object into this process with LLVM's ORC, against the runtime that is part of
// it.
#pragma once

#include <memory>
#include <string_view>

#include "runtime/abi.hpp"

namespace ctc::backend {

/// The code stays loaded for as long as the entry is held. Its constants must be forgotten by then.
[[nodiscard]] std::shared_ptr<const runtime::Entry> load(std::string_view object);

}  // namespace ctc::backend
