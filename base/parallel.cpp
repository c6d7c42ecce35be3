#include "base/parallel.hpp"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

namespace ctc {
namespace {

// The default follows `ulimit -s`, which may be anything.
constexpr std::size_t worker_stack_bytes = 32U << 20U;

std::size_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<std::size_t>(CPU_COUNT(&cores));
}

struct JobQueue {
  const std::function<void(std::size_t)>& job;
  std::vector<std::exception_ptr> failures;  ///< One place for each job.
  std::atomic<std::size_t> next = 0;
};

void* take_jobs(void* shared) {
  JobQueue& queue = *static_cast<JobQueue*>(shared);
  for (std::size_t index = queue.next++; index < queue.failures.size(); index = queue.next++) {
    try {
      queue.job(index);
    } catch (...) {
      queue.failures[index] = std::current_exception();
    }
  }
  return nullptr;
}

}  // namespace

void in_parallel(std::size_t count, std::size_t most_threads,
                 const std::function<void(std::size_t)>& job) {
  JobQueue queue{job, std::vector<std::exception_ptr>(count)};
  const std::size_t wanted = std::min({count, most_threads, usable_cores()});
  std::vector<pthread_t> workers;
  workers.reserve(wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, worker_stack_bytes);
  pthread_t worker{};
  while (workers.size() + 1 < wanted &&
         pthread_create(&worker, &attributes, take_jobs, &queue) == 0)
    workers.push_back(worker);
  pthread_attr_destroy(&attributes);

  take_jobs(&queue);
  for (const pthread_t started : workers) pthread_join(started, nullptr);
  for (const std::exception_ptr& failure : queue.failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace ctc
