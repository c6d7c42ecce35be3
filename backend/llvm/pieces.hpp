// Cuts an LLVM module into pieces that are compiled apart, each to an object.
//
// The cuts depend on the module alone, so the objects are the same however many threads make them.
// They follow the graph of calls from its leaves, and go round its cycles where they can. A piece
// gets a copy of each small function that it might inline from another. Cold functions have pieces
// of their own, and so has late code.
#pragma once

#include <cstddef>
#include <vector>

namespace llvm {
class Function;
class GlobalObject;
class GlobalVariable;
class Module;
}  // namespace llvm

namespace ctc::backend {

struct Piece {
  std::vector<llvm::GlobalObject*> members;
  std::vector<llvm::Function*> borrowed;  ///< For inlining only.
  bool is_late = false;

  /// Its functions are cold, and none calls itself, so their frames may be large.
  bool is_hasty = false;
};

/// Pieces have about `size` instructions. What one takes from another becomes a hidden symbol.
/// `late_table` is that of late_code.hpp, or null.
[[nodiscard]] std::vector<Piece> cut_into_pieces(llvm::Module& module, std::size_t size,
                                                 const llvm::GlobalVariable* late_table);

}  // namespace ctc::backend
