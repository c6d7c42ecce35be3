// The loops that are compiled once more, on pairs of words, to be attempted when one word fails.
//
// Each costs compile time, so they are those whose arithmetic is likely to outgrow a word. They
// have no loop inside them: that one would be slowed for its caller's sake, and the general version
// can attempt it by itself.
#pragma once

#include <memory>

#include "backend/ir/ir.hpp"

namespace ctc::backend {

/// Null if there are none. It makes no records, and gives up where the word version makes a thunk.
[[nodiscard]] std::shared_ptr<const ir::Module> on_two_words(const ir::Module& words);

}  // namespace ctc::backend
