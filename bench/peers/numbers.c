// The workloads of bench/numbers in C, on two words or with GMP in place. Usage: numbers NAME N
#include <gmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint64_t word;
typedef unsigned __int128 wide;

static wide wide_sum(word n) {
  wide sum = 0;
  for (word i = 0; i < n; i++) sum += (wide)(i * i % 1000003) * i * i;
  return sum;
}

static wide wide_remainder(word n) {
  word x = 2;
  for (word i = 0; i < n; i++) x = ((wide)x * x + i) % 1000000000000000009;
  return x;
}

static wide wide_moments(word n) {
  wide first = 0;
  wide second = 0;
  for (word i = n; i-- > 0;) {
    const word weight = i * i % 1000003;
    first += (wide)weight * weight * i;
    second += (wide)weight * i * i;
  }
  return first + second;
}

static wide collatz(word n) {
  word x = 27;
  for (word i = 0; i < n; i++) {
    // Clang compiles this spelling without a branch on the parity, which would be slower.
    const word next = x % 2 ? 3 * x + 1 : x / 2;
    x = x == 1 ? i + 2 : next;
  }
  return x;
}

static wide convergents(word n) {
  mpz_t p;
  mpz_t q;
  mpz_init_set_ui(p, 1);
  mpz_init_set_ui(q, 0);
  for (word i = 0; i < n; i++) {
    if (i * i % 7 == 1)
      mpz_addmul_ui(q, p, 2);
    else
      mpz_add(q, q, p);
    mpz_swap(p, q);
  }
  return mpz_fdiv_ui(p, 1000000007);
}

static wide fibonacci(word n) {
  mpz_t term;
  mpz_init(term);
  mpz_fib_ui(term, n);
  mpz_fdiv_q_ui(term, term, 7);
  return mpz_fdiv_ui(term, 1000000007);
}

static void print_digits(wide value) {
  if (value >= 10) print_digits(value / 10);
  putchar('0' + (int)(value % 10));
}

static const struct {
  const char* name;
  wide (*run)(word);
} loops[] = {
    {"wide_sum", wide_sum}, {"wide_remainder", wide_remainder}, {"wide_moments", wide_moments},
    {"collatz", collatz},   {"convergents", convergents},       {"fibonacci", fibonacci},
};

int main(int count, char** words) {
  for (size_t index = 0; count == 3 && index < sizeof loops / sizeof *loops; index++) {
    if (strcmp(words[1], loops[index].name) != 0) continue;
    print_digits(loops[index].run(strtoull(words[2], NULL, 10)));
    return putchar('\n') == EOF;
  }
  return 2;
}
