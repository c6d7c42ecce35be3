#include "runtime/program/stack.hpp"

#include <malloc.h>
#include <pthread.h>

#include <csignal>
#include <cstddef>

#include "runtime/memory/memory.hpp"
#include "runtime/program/failure.hpp"
#include "runtime/program/reservation.hpp"

namespace ctc::runtime {
namespace {

// The handler of a fault needs a stack of its own, which is the top of the reservation.
constexpr std::size_t handler_bytes = 1U << 16U;

struct Task {
  Reservation stack;
  void (*work)(void*);
  void* context;
};

void* enter(void* argument) {
  const Task& task = *static_cast<const Task*>(argument);
  const stack_t handler_stack{.ss_sp = task.stack.start + task.stack.bytes - handler_bytes,
                              .ss_flags = 0,
                              .ss_size = handler_bytes};
  stack_t earlier{};
  sigaltstack(&handler_stack, &earlier);
  watch(task.stack);
  task.work(task.context);
  sigaltstack(&earlier, nullptr);
  return nullptr;
}

}  // namespace

void run_on_stack(std::uint64_t bytes, void (*work)(void*), void* context) {
#ifdef M_ARENA_MAX
  // An arena for the new thread would reserve 64 MiB, which a tight `ulimit -v` does not have.
  mallopt(M_ARENA_MAX, 1);
#endif
  Task task{reserve(bytes), work, context};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, task.stack.start, task.stack.bytes - handler_bytes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, enter, &task) != 0) {
    fail(Status::Limit, {"the system will not start a thread; see `ulimit -u`"});
  }
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  unreserve(task.stack);
}

}  // namespace ctc::runtime
