#include "runtime/program/reservation.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <csignal>

#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::runtime {
namespace {

// The guard is wider than any frame of GMP's; generated code probes its own frames.
constexpr std::size_t guard_bytes = 1U << 18U;
constexpr std::size_t granule = 1U << 20U;

// Past its first pages a reservation is in heavy use, and huge pages spare most of the faults.
constexpr std::size_t bytes_in_small_pages = 16U << 20U;

thread_local Reservation watched;
struct sigaction earlier_action;

char* guard_of(const Reservation& reservation) { return reservation.start - guard_bytes; }

void on_fault(int signal, siginfo_t* details, void* /*context*/) {
  const bool was_sent = details->si_code <= 0;
  const char* const address = static_cast<const char*>(details->si_addr);
  if (!was_sent && watched.start != nullptr && address >= guard_of(watched) &&
      address < watched.start) {
    fail(Status::Limit, {"out of stack: the limit is ", Decimal(watched.bytes >> 20U).text(),
                         " MiB; --stack raises it"});
  }
  if (was_sent && earlier_action.sa_handler == SIG_IGN) return;
  // It goes where it would have gone. A real fault happens again by itself on return.
  sigaction(signal, &earlier_action, nullptr);
  if (was_sent) std::raise(signal);
}

}  // namespace

Reservation reserve(std::uint64_t bytes) {
  Reservation reservation{nullptr, bytes};
  for (;; reservation.bytes /= 2) {
    reservation.bytes = std::max(reservation.bytes / granule, std::size_t{1}) * granule;
    void* const start = mmap(nullptr, reservation.bytes + guard_bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) {
      reservation.start = static_cast<char*>(start) + guard_bytes;
      break;
    }
    if (reservation.bytes == granule) out_of_memory();
  }
  if (mprotect(guard_of(reservation), guard_bytes, PROT_NONE) != 0) out_of_memory();
  const std::size_t near = std::min(bytes_in_small_pages, reservation.bytes);
  const std::size_t far = reservation.bytes - near;
  madvise(reservation.start + far, near, MADV_NOHUGEPAGE);
  madvise(reservation.start, far, MADV_HUGEPAGE);
  return reservation;
}

void watch(const Reservation& reservation) {
  watched = reservation;
  struct sigaction action{};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  struct sigaction replaced{};
  sigaction(SIGSEGV, &action, &replaced);
  if (replaced.sa_sigaction != on_fault) earlier_action = replaced;
}

void unreserve(const Reservation& reservation) {
  munmap(guard_of(reservation), reservation.bytes + guard_bytes);
}

}  // namespace ctc::runtime
