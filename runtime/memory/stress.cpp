#include "runtime/memory/stress.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "runtime/abi.hpp"
#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"

namespace ctc::runtime {
namespace {

constexpr std::size_t most_quarantined = 256;

struct Block {
  void* start;
  std::size_t bytes;
};

CTC_PER_THREAD std::array<Block, most_quarantined> poisoned_blocks{};
CTC_PER_THREAD std::size_t quarantined = 0;

bool is_all_poison(Block block) {
  const auto* const bytes = static_cast<const unsigned char*>(block.start);
  return std::count(bytes, bytes + block.bytes, poison) == static_cast<std::ptrdiff_t>(block.bytes);
}

}  // namespace

CTC_PER_THREAD bool is_stressed = false;
CTC_PER_THREAD std::uint64_t work_done = 0;

void ctc_stress() { is_stressed = true; }

void ctc_count_step() { ++work_done; }

void quarantine(void* start, std::size_t bytes) {
  std::memset(start, poison, bytes);
  const Block oldest =
      std::exchange(poisoned_blocks[quarantined++ % most_quarantined], {start, bytes});
  if (oldest.start == nullptr) return;
  if (!is_all_poison(oldest)) internal_fault("an object was written to after it was freed");
  deallocate(oldest.start, oldest.bytes);
}

void disown_quarantine() { poisoned_blocks = {}; }

}  // namespace ctc::runtime
