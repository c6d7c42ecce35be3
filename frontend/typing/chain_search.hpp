// Chooses the wide gaps that must be chains for a program to progress.
//
// All start as comparisons. For each loop that the kernel then finds with no falling thread, the
// cheapest thread that is hidden from one of its calls gets its chains. When no such loop has a
// hidden thread, no further chain could change the verdict.
#pragma once

#include <cstdint>

#include "core/program.hpp"
#include "frontend/typing/gaps.hpp"

namespace ctc::frontend {

class ChainSearch {
 public:
  explicit ChainSearch(std::uint64_t budget) : budget_(budget) {}

  /// Given the program as `chains()` makes it, returns whether there are now more to try.
  bool widen(const core::Program& program, const Gaps& gaps);

  [[nodiscard]] const Chains& chains() const { return chains_; }

  /// Some loop does not progress, whatever the chains.
  [[nodiscard]] bool is_hopeless() const { return is_hopeless_; }

 private:
  std::uint64_t budget_;
  unsigned round_ = 0;
  Chains chains_;
  bool is_hopeless_ = false;
};

}  // namespace ctc::frontend
