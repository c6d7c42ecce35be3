#include "runtime/stack.hpp"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstddef>

#include "runtime/failure.hpp"
#include "runtime/memory.hpp"

namespace ctc::runtime {
namespace {

// From its lowest address a region is the signal handler's stack, the guard, and the stack proper.
// The guard is wider than any frame of GMP's; generated code probes its own frames.
constexpr std::size_t handler_bytes = 1U << 16U;
constexpr std::size_t guard_bytes = 1U << 18U;
constexpr std::size_t least_stack_bytes = 1U << 20U;

struct Region {
  char* start;
  std::size_t stack_bytes;
  void (*work)(void*);
  void* context;

  [[nodiscard]] char* guard() const { return start + handler_bytes; }
  [[nodiscard]] char* stack() const { return guard() + guard_bytes; }
  [[nodiscard]] std::size_t bytes() const { return handler_bytes + guard_bytes + stack_bytes; }
};

thread_local const Region* current_region = nullptr;
struct sigaction earlier_action;

void on_fault(int /*signal*/, siginfo_t* details, void* /*context*/) {
  const char* const address = static_cast<const char*>(details->si_addr);
  const Region* const region = current_region;
  if (region != nullptr && address >= region->guard() && address < region->stack()) {
    fail(Status::Limit, {"out of stack: the limit is ", Decimal(region->stack_bytes >> 20U).text(),
                         " MiB; --stack raises it"});
  }
  // Any other fault happens again on return, and goes where it would have gone.
  sigaction(SIGSEGV, &earlier_action, nullptr);
}

void catch_faults() {
  struct sigaction action{};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  struct sigaction replaced{};
  sigaction(SIGSEGV, &action, &replaced);
  if (replaced.sa_sigaction != on_fault) earlier_action = replaced;
}

void* enter(void* argument) {
  current_region = static_cast<const Region*>(argument);
  const stack_t handler_stack{
      .ss_sp = current_region->start, .ss_flags = 0, .ss_size = handler_bytes};
  stack_t earlier{};
  sigaltstack(&handler_stack, &earlier);
  current_region->work(current_region->context);
  sigaltstack(&earlier, nullptr);
  return nullptr;
}

void reserve(Region& region) {
  for (;; region.stack_bytes /= 2) {
    region.stack_bytes =
        std::max(region.stack_bytes / least_stack_bytes, std::size_t{1}) * least_stack_bytes;
    void* const start = mmap(nullptr, region.bytes(), PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    region.start = static_cast<char*>(start);
    if (start != MAP_FAILED) break;
    if (region.stack_bytes == least_stack_bytes) out_of_memory();
  }
  if (mprotect(region.guard(), guard_bytes, PROT_NONE) != 0) out_of_memory();
}

}  // namespace

void run_on_stack(std::uint64_t bytes, void (*work)(void*), void* context) {
#ifdef M_ARENA_MAX
  // An arena for the new thread would reserve 64 MiB, which a tight `ulimit -v` does not have.
  mallopt(M_ARENA_MAX, 1);
#endif
  Region region{nullptr, bytes, work, context};
  reserve(region);
  catch_faults();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, region.stack(), region.stack_bytes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, enter, &region) != 0) {
    fail(Status::Limit, {"the system will not start a thread; see `ulimit -u`"});
  }
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  munmap(region.start, region.bytes());
}

}  // namespace ctc::runtime
