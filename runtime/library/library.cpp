#include "runtime/library/library.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <csetjmp>
#include <csignal>

#include "runtime/memory/memory.hpp"
#include "runtime/numbers/numbers.hpp"

namespace ctc::runtime {
namespace {

// Below the limit there must be room for one generated frame, and for GMP's scratch space.
constexpr std::uint64_t stack_margin = 512U << 10U;
constexpr std::uint64_t most_of_callers_stack = 1U << 20U;
constexpr std::uint64_t default_stack = 1U << 30U;

std::atomic<std::uint64_t> chosen_stack = 0;
std::atomic<std::uint64_t> chosen_heap = 0;
std::atomic<std::uint64_t> memory_found = 0;

thread_local std::jmp_buf out_of_call;
thread_local Outcome reason_for_leaving = Outcome::Done;
thread_local std::uint64_t stack_bottom = 0;
thread_local std::uint64_t stack_top = 0;

struct Request {
  const Entry* entry;
  std::uint64_t* word = nullptr;
  const std::uint64_t* words = nullptr;
  mpz_ptr integer = nullptr;
  const mpz_srcptr* integers = nullptr;
  std::uint64_t stack = 0;
  std::uint64_t heap = 0;
  Outcome outcome = Outcome::Done;
};

void find_own_stack() {
  pthread_attr_t attributes;
  if (stack_top != 0 || pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* bottom = nullptr;
  std::size_t bytes = 0;
  pthread_attr_getstack(&attributes, &bottom, &bytes);
  pthread_attr_destroy(&attributes);
  stack_bottom = reinterpret_cast<std::uint64_t>(bottom);
  stack_top = stack_bottom + bytes;
}

Outcome answer(const Request& request) {
  auto* const values = static_cast<Value*>(allocate(request.entry->arity * sizeof(Value)));
  for (std::uint64_t index = 0; index < request.entry->arity; ++index) {
    if (request.integer != nullptr && mpz_sgn(request.integers[index]) < 0)
      return Outcome::Negative;
    values[index] = request.integer != nullptr ? number_from(request.integers[index])
                                               : number_from(request.words[index]);
  }
  const Digits value(request.entry->call(values));
  if (request.integer != nullptr) {
    mpz_set(request.integer, value.get());
  } else if (mpz_size(value.get()) <= 1) {
    *request.word = mpz_getlimbn(value.get(), 0);
  } else {
    return Outcome::Overflow;
  }
  return Outcome::Done;
}

Outcome answer_on_this_stack(const Request& request, std::uint64_t most_bytes) {
  find_own_stack();
  // A coroutine's stack is not its thread's, and has no known end.
  const auto here = reinterpret_cast<std::uint64_t>(__builtin_frame_address(0));
  if (here > stack_top || here < stack_bottom + stack_margin) return Outcome::OutOfStack;
  ctc_stack_limit = here - std::min(most_bytes, here - stack_bottom - stack_margin);
  // GMP cannot fail gently, so no one product may come near to filling the heap.
  limit_numbers(std::clamp(request.heap, lowest_bit_limit, MemoryLimits().number_bits));
  open_heap(request.heap);
  if (_setjmp(out_of_call) == 0) reason_for_leaving = answer(request);
  close_heap();
  return reason_for_leaving;
}

Outcome answer_on_large_stack(Request& request) {
  const auto work = [](void* context) -> void* {
    auto& own = *static_cast<Request*>(context);
    own.outcome = answer_on_this_stack(own, own.stack);
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, request.stack + (2 * stack_margin));
  // The thread inherits this mask, so that the host's signals go to the host's threads.
  sigset_t all;
  sigset_t earlier;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &earlier);
  pthread_t thread{};
  const bool is_started = pthread_create(&thread, &attributes, work, &request) == 0;
  pthread_sigmask(SIG_SETMASK, &earlier, nullptr);
  pthread_attr_destroy(&attributes);
  if (!is_started) return Outcome::OutOfStack;
  int cancellable = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
  pthread_join(thread, nullptr);
  pthread_setcancelstate(cancellable, nullptr);
  return request.outcome;
}

Outcome serve_request(Request request) {
  if (memory_found == 0) memory_found = available_memory();
  const auto chosen_or = [](std::uint64_t chosen, std::uint64_t otherwise) {
    return chosen != 0 ? std::min(chosen, unlimited) : otherwise;
  };
  request.stack = chosen_or(chosen_stack, std::min(default_stack, memory_found / 4));
  request.heap = chosen_or(chosen_heap, memory_found / 4);
  const Outcome first =
      answer_on_this_stack(request, std::min(request.stack, most_of_callers_stack));
  return first == Outcome::OutOfStack ? answer_on_large_stack(request) : first;
}

}  // namespace

thread_local std::uint64_t ctc_stack_limit = 0;

void abandon_call(Outcome outcome) {
  reason_for_leaving = outcome;
  _longjmp(out_of_call, 1);
}

void ctc_out_of_stack() { abandon_call(Outcome::OutOfStack); }

Outcome ctc_call_on_words(const Entry* entry, std::uint64_t* result,
                          const std::uint64_t* arguments) {
  return serve_request({.entry = entry, .word = result, .words = arguments});
}

Outcome ctc_call_on_integers(const Entry* entry, mpz_ptr result, const mpz_srcptr* arguments) {
  return serve_request({.entry = entry, .integer = result, .integers = arguments});
}

void ctc_choose_limits(std::uint64_t stack, std::uint64_t heap) {
  chosen_stack = stack;
  chosen_heap = heap;
}

}  // namespace ctc::runtime
