#include "runtime/memory/stress.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "runtime/abi.hpp"
#include "runtime/host.hpp"

namespace ctc::runtime {
namespace {

constexpr std::size_t most_quarantined = 256;

CTC_PER_THREAD std::array<FreedBlock, most_quarantined> poisoned_blocks{};
CTC_PER_THREAD std::size_t quarantined = 0;

bool is_all_poison(FreedBlock block) {
  const auto* const bytes = static_cast<const unsigned char*>(block.start);
  return std::all_of(bytes, bytes + (block.words * sizeof(Value)),
                     [](unsigned char byte) { return byte == poison; });
}

}  // namespace

CTC_PER_THREAD bool is_stressed = false;
CTC_PER_THREAD std::uint64_t work_done = 0;

void ctc_stress() { is_stressed = true; }

void ctc_count_step() { ++work_done; }

FreedBlock quarantine(FreedBlock block) {
  std::memset(block.start, poison, block.words * sizeof(Value));
  const FreedBlock oldest = std::exchange(poisoned_blocks[quarantined++ % most_quarantined], block);
  if (!is_all_poison(oldest)) internal_fault("an object was written to after it was freed");
  return oldest;
}

std::size_t blocks_in_quarantine() { return std::min(quarantined, most_quarantined); }

void disown_quarantine() {
  poisoned_blocks = {};
  quarantined = 0;
}

}  // namespace ctc::runtime
