// A piece as a module of its own. An LLVM context serves one thread, and bitcode is the way from
// one context to another.
#pragma once

#include <string>

#include "backend/llvm/pieces.hpp"

namespace ctc::backend {

/// It works in the context of `whole`, and takes time in proportion to the piece.
[[nodiscard]] std::string bitcode_of(const Piece& piece, const llvm::Module& whole);

}  // namespace ctc::backend
