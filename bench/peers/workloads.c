// The workloads in C, on wrapping 64-bit words, with GMP in place for the two that need it.
// Usage: workloads NAME ARG...
#include <gmp.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint64_t word;

static word collatz(const word* args) {
  word total = 0;
  for (word k = 1; k <= args[0]; k++) {
    for (word x = k; x != 1; total++) x = x % 2 ? 3 * x + 1 : x / 2;
  }
  return total;
}

static word gcd(word a, word b) {
  while (b != 0) {
    const word rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

static word gcd_sum(const word* args) {
  word total = 0;
  for (word i = 1; i <= args[0]; i++) {
    for (word j = 1; j <= args[0]; j++) total += gcd(i, j);
  }
  return total;
}

static word mix(const word* args) {
  word x = 0;
  for (word k = args[0]; k-- > 0;) x = (x * x + k) % 1000000007;
  return x;
}

static bool is_prime(word x) {
  for (word d = 2; d * d <= x; d++) {
    if (x % d == 0) return false;
  }
  return x > 1;
}

static word primes(const word* args) {
  word count = 0;
  for (word x = 0; x < args[0]; x++) count += is_prime(x);
  return count;
}

static bool is_hypotenuse(word c) {
  for (word a = 1; a < c; a++) {
    const word rest = c * c - a * a;
    for (word b = 1; b * b <= rest; b++) {
      if (b * b == rest) return true;
    }
  }
  return false;
}

static word triples(const word* args) {
  word count = 0;
  for (word c = 1; c <= args[0]; c++) count += is_hypotenuse(c);
  return count;
}

static word count_partitions(word n, word k) {
  if (n == 0) return 1;
  if (k == 0) return 0;
  if (k > n) return count_partitions(n, n);
  return count_partitions(n - k, k) + count_partitions(n, k - 1);
}

static word partitions(const word* args) { return count_partitions(args[0], args[0]); }

static word hash(word depth, word x) {
  return depth == 0 ? x : (hash(depth - 1, 2 * x) * 31 + hash(depth - 1, 2 * x + 1)) % 1000003;
}

static word tree(const word* args) { return hash(args[0], 1); }

static word nest(word m, word x, word y) {
  if (x == 0) return (y * y + 7) % m;
  word result = nest(m, x - 1, 1);
  for (word k = 0; k < y; k++) result = (nest(m, x - 1, result) + k) % m;
  return result;
}

static word nested(const word* args) { return nest(args[0], 3, args[0] - 1); }

// A table that only grows is a list through the stack.
struct Board {
  word queen;
  const struct Board* above;
};

static bool is_safe(const struct Board* board, word column) {
  for (word distance = 1; board != NULL; board = board->above, distance++) {
    const word queen = board->queen;
    if (column == queen || column + distance == queen || column == queen + distance) return false;
  }
  return true;
}

static word solutions(word n, const struct Board* board, word rows) {
  if (rows == 0) return 1;
  word total = 0;
  for (word column = 0; column < n; column++) {
    if (is_safe(board, column)) total += solutions(n, &(struct Board){column, board}, rows - 1);
  }
  return total;
}

static word queens(const word* args) { return solutions(args[0], NULL, args[0]); }

struct Function {
  word (*code)(const struct Function*, word);
  const struct Function* inner;
};

static word step(const struct Function* self, word x) {
  (void)self;
  return (x * x + 1) % 1000003;
}

static word thrice(const struct Function* self, word x) {
  const struct Function* f = self->inner;
  return f->code(f, f->code(f, f->code(f, x)));
}

static const struct Function* square(word n, const struct Function* f) {
  if (n > 0) return square(n - 1, square(n - 1, f));
  struct Function* result = malloc(sizeof *result);
  *result = (struct Function){thrice, f};
  return result;
}

static word iterators(const word* args) {
  const struct Function* f = square(args[0], &(struct Function){step, NULL});
  word x = 2;
  for (word round = 0; round < args[1]; round++) x = f->code(f, x);
  return x;
}

// Each continuation is called once, and frees itself. Clang makes the tail calls jumps.
struct Continuation {
  word (*code)(struct Continuation*, word);
  struct Continuation* next;
  word value;
  word depth;
};

static struct Continuation* continuation_of(struct Continuation contents) {
  struct Continuation* result = malloc(sizeof *result);
  *result = contents;
  return result;
}

static word hash_then(struct Continuation* k, word x, word depth);

static word finish(struct Continuation* self, word result) {
  free(self);
  return result;
}

static word after_right(struct Continuation* self, word b) {
  const struct Continuation held = *self;
  free(self);
  return held.next->code(held.next, (held.value * 31 + b) % 1000003);
}

static word after_left(struct Continuation* self, word a) {
  const struct Continuation held = *self;
  free(self);
  return hash_then(continuation_of((struct Continuation){after_right, held.next, a, 0}),
                   2 * held.value + 1, held.depth);
}

static word hash_then(struct Continuation* k, word x, word depth) {
  if (depth == 0) return k->code(k, x);
  return hash_then(continuation_of((struct Continuation){after_left, k, x, depth - 1}), 2 * x,
                   depth - 1);
}

static word continuations(const word* args) {
  return hash_then(continuation_of((struct Continuation){finish, NULL, 0, 0}), 1, args[0]);
}

static word factorial(const word* args) {
  mpz_t product;
  mpz_init_set_ui(product, 1);
  for (word k = 1; k <= args[0]; k++) mpz_mul_ui(product, product, k);
  return mpz_fdiv_ui(product, 1000000007);
}

static word fibonacci(const word* args) {
  mpz_t a;
  mpz_t b;
  mpz_init_set_ui(a, 0);
  mpz_init_set_ui(b, 1);
  for (word k = 0; k < args[0]; k++) {
    mpz_add(a, a, b);
    mpz_swap(a, b);
  }
  return mpz_fdiv_ui(a, 1000000007);
}

static const struct {
  const char* name;
  word (*run)(const word*);
} workloads[] = {
    {"collatz", collatz},
    {"gcd_sum", gcd_sum},
    {"mix", mix},
    {"primes", primes},
    {"triples", triples},
    {"partitions", partitions},
    {"tree", tree},
    {"nested", nested},
    {"queens", queens},
    {"iterators", iterators},
    {"continuations", continuations},
    {"factorial", factorial},
    {"fibonacci", fibonacci},
};

int main(int count, char** words) {
  word args[2] = {0, 0};
  for (int index = 2; index < count && index < 4; index++)
    args[index - 2] = strtoull(words[index], NULL, 10);
  for (size_t index = 0; count > 1 && index < sizeof workloads / sizeof *workloads; index++) {
    if (strcmp(words[1], workloads[index].name) == 0)
      return printf("%" PRIu64 "\n", workloads[index].run(args)) < 0;
  }
  return 2;
}
