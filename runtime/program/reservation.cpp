#include "runtime/program/reservation.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "runtime/host.hpp"
#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::runtime {
namespace {

using Use = Reservation::Use;

// The guard is wider than any frame of GMP's; generated code probes its own frames.
constexpr std::size_t guard_bytes = 1U << 18U;
constexpr std::size_t granule = 1U << 20U;

// Past its first pages a reservation is in heavy use, and huge pages spare most of the faults.
constexpr std::size_t bytes_in_small_pages = 16U << 20U;

thread_local std::array<Reservation, 2> watched{};
struct sigaction earlier_action;
Reservation reserved_region;

char* guard_of(const Reservation& reservation) {
  return reservation.use == Use::Stack ? reservation.start - guard_bytes
                                       : reservation.start + reservation.bytes;
}

void on_fault(int /*signal*/, siginfo_t* details, void* /*context*/) {
  const char* const address = static_cast<const char*>(details->si_addr);
  for (const Reservation& reservation : watched) {
    if (reservation.start == nullptr || address < guard_of(reservation) ||
        address >= guard_of(reservation) + guard_bytes)
      continue;
    const bool is_stack = reservation.use == Use::Stack;
    fail(Status::Limit, {is_stack ? "out of stack" : "out of memory", ": the limit is ",
                         Decimal(reservation.bytes >> 20U).text(), " MiB; ",
                         is_stack ? "--stack" : "--memory", " raises it"});
  }
  // Any other fault happens again on return, and goes where it would have gone.
  sigaction(SIGSEGV, &earlier_action, nullptr);
}

}  // namespace

Reservation reserve(Use use, std::uint64_t bytes) {
  Reservation reservation{nullptr, bytes, use};
  for (;; reservation.bytes /= 2) {
    reservation.bytes = std::max(reservation.bytes / granule, std::size_t{1}) * granule;
    void* const start = mmap(nullptr, reservation.bytes + guard_bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) {
      reservation.start = static_cast<char*>(start) + (use == Use::Stack ? guard_bytes : 0);
      break;
    }
    if (reservation.bytes == granule) out_of_memory();
  }
  if (mprotect(guard_of(reservation), guard_bytes, PROT_NONE) != 0) out_of_memory();
  const std::size_t near = std::min(bytes_in_small_pages, reservation.bytes);
  const std::size_t far = reservation.bytes - near;
  madvise(reservation.start + (use == Use::Stack ? far : 0), near, MADV_NOHUGEPAGE);
  madvise(reservation.start + (use == Use::Stack ? 0 : near), far, MADV_HUGEPAGE);
  if (use == Use::Region) watch(reservation);
  return reservation;
}

void watch(const Reservation& reservation) {
  watched[static_cast<std::size_t>(reservation.use)] = reservation;
  struct sigaction action{};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  struct sigaction replaced{};
  sigaction(SIGSEGV, &action, &replaced);
  if (replaced.sa_sigaction != on_fault) earlier_action = replaced;
}

RegionMemory acquire_region() {
  if (reserved_region.start == nullptr) reserved_region = reserve(Use::Region, heap_limit());
  return {reserved_region.start, reserved_region.bytes};
}

void release_region() { unreserve(reserved_region); }

void unreserve(Reservation& reservation) {
  if (reservation.start == nullptr) return;
  Reservation& slot = watched[static_cast<std::size_t>(reservation.use)];
  if (slot.start == reservation.start) slot = {};
  munmap(std::min(reservation.start, guard_of(reservation)), reservation.bytes + guard_bytes);
  reservation = {};
}

}  // namespace ctc::runtime
