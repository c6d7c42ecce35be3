// Calls a library made from each program of this folder.
#define _POSIX_C_SOURCE 200809L

#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>

#include "depth.h"
#include "factorial.h"
#include "hardy.h"
#include "power.h"

enum { thread_count = 6, rounds = 60, megabyte = 1 << 20 };

static const char* const status_names[] = {"ok", "overflow", "out of stack", "out of memory",
                                           "negative"};

static void report(const char* what, ctc_status status, uint64_t* value) {
  printf("%s: %s %" PRIu64 "\n", what, status_names[status], *value);
  *value = 0;
}

static void report_factorial(const char* what, long argument) {
  mpz_t number;
  mpz_init_set_si(number, argument);
  const ctc_status status = factorial_mpz(number, number);
  if (status != CTC_OK) mpz_set_ui(number, 0);
  gmp_printf("%s: %s %Zd\n", what, status_names[status], number);
  mpz_clear(number);
}

/* Big numbers, closures and deep recursion, all at once in each thread. */
static void* work(void* wrong) {
  mpz_t argument;
  mpz_t actual;
  mpz_t expected;
  mpz_inits(argument, actual, expected, NULL);
  for (unsigned round = 0; round < rounds; ++round) {
    uint64_t word = 0;
    mpz_set_ui(argument, 40UL * round);
    mpz_fac_ui(expected, 40UL * round);
    *(int*)wrong |= factorial_mpz(actual, argument) != CTC_OK || mpz_cmp(actual, expected) != 0;
    *(int*)wrong |= hardy_u64(&word, 1, 2) != CTC_OK || word != 8;
    *(int*)wrong |= depth_u64(&word, 4000UL * round, 0) != CTC_OK || word != 0;
  }
  mpz_clears(argument, actual, expected, NULL);
  return NULL;
}

static int threads_that_go_wrong(void) {
  pthread_t threads[thread_count];
  int wrong[thread_count] = {0};
  int count = 0;
  for (int index = 0; index < thread_count; ++index)
    pthread_create(&threads[index], NULL, work, &wrong[index]);
  for (int index = 0; index < thread_count; ++index) {
    pthread_join(threads[index], NULL);
    count += wrong[index];
  }
  return count;
}

static int handlers_in_place(void) {
  int count = 0;
  for (int signal = 1; signal <= SIGSYS; ++signal) {
    struct sigaction action;
    sigaction(signal, NULL, &action);
    count += action.sa_handler != SIG_DFL;
  }
  return count;
}

int main(void) {
  const int handlers = handlers_in_place();
  uint64_t value = 0;
  report("20!", factorial_u64(&value, 20), &value);
  report("21!", factorial_u64(&value, 21), &value);
  report_factorial("25!", 25);
  report_factorial("(-1)!", -1);
  report("2^63", power_u64(&value, 2, 63), &value);
  report("(2^64 - 1)^1", power_u64(&value, UINT64_MAX, 1), &value);
  report("2^(2^60)", power_u64(&value, 2, UINT64_C(1) << 60), &value);
  power_set_limits(0, megabyte);
  report("2^(2^26) in 1 MB", power_u64(&value, 2, 1 << 26), &value);
  depth_set_limits(megabyte, 0);
  report("deep in 1 MB", depth_u64(&value, 2000000, 5), &value);
  depth_set_limits(0, 0);
  report("deep", depth_u64(&value, 2000000, 5), &value);
  printf("threads that went wrong: %d\n", threads_that_go_wrong());
  printf("signal handlers changed: %d\n", handlers_in_place() - handlers);
  return 0;
}
