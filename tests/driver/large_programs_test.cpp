// Programs that are compiled in several pieces, and code that is compiled while they run.
#include <fmt/format.h>

#include "support/failures.hpp"

namespace ctc::testing {
namespace {

/// Each loop calls the one before. At 40 the entry outgrows a word.
std::string chain_of_loops() {
  std::string text = "def f0 x = x\n";
  constexpr int count = 150;
  for (int index = 1; index <= count; ++index) {
    text += fmt::format("def f{0} x = rec {0} (fun k r => (r * r + f{1} (k % 2)) % 1000003) x\n",
                        index, index - 1);
  }
  return text + fmt::format("def main n = rec 1 (fun k r => r * 7 + f{} (k % 3)) n", count);
}

TEST_CASE("every kind of output of a large program gives its value") {
  const Shell shell;
  shell.write("chain.t", chain_of_loops());
  const std::string inputs = "printf '3\\n40\\n' | ";
  const std::string expected = shell.output(inputs + "ctc run --interpret chain.t");
  REQUIRE(expected.size() > 40);
  CHECK(shell.output(inputs + "ctc run chain.t") == expected);
  const std::string runtime = testing::quoted(build_folder() / "ctc_runtime.o");
  for (const std::string& build :
       std::vector<std::string>{"-o a.out", "-O0 -o a.out", "--emit obj && cc chain.o -lgmp",
                                "--emit asm && cc chain.s " + runtime + " -lgmp"}) {
    CHECK(shell.output(fmt::format("rm -f a.out && ctc compile chain.t {} && {}./a.out", build,
                                   inputs)) == expected);
  }
}

TEST_CASE("a large library shows only its own functions") {
  const Shell shell;
  shell.write("chain.t", chain_of_loops());
  shell.write("host.c", R"(#include <stdio.h>
#include "chain.h"
int main(void) {
  uint64_t value = 0;
  if (chain_u64(&value, 3) != CTC_OK) return 1;
  printf("%lu\n", (unsigned long)value);
})");
  const std::string expected = shell.output("ctc run --interpret chain.t 3");
  for (const std::string library : {"libchain.a", "libchain.so"}) {
    CHECK(shell.output(fmt::format("ctc compile chain.t --emit lib -o {0} && cc host.c {0} -lgmp "
                                   "-pthread && LD_LIBRARY_PATH=. ./a.out",
                                   library)) == expected);
    CHECK(shell.output(fmt::format("nm --defined-only --extern-only --just-symbols {} | wc -w",
                                   library)) == "3\n");
  }
}

TEST_CASE("the bytes of a program do not depend on the number of cores") {
  const Shell shell;
  shell.write("chain.t", chain_of_loops());
  const std::string one_core = "taskset -c \"$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')\" ";
  CHECK(shell.output("ctc compile chain.t -o many && " + one_core +
                     "ctc compile chain.t -o one && cmp one many && echo same") == "same\n");
}

TEST_CASE("the first overflow may come with the stack nearly full") {
  const Shell shell;
  shell.write("deep.ct", R"(
    def factorial | 0 => 1 | n + 1 => (n + 1) * factorial n
    def down m | [] => factorial m % 1000003 | x :: rest => (down m rest * 3 + x) % 1000003
    def main n m = down m (range 0 n))");
  const auto run = [](int depth, int factorial) {
    return fmt::format("ctc run --stack 1M deep.ct {} {}", depth, factorial);
  };
  int fits = 1000;
  for (int step = 1 << 16; step >= 512; step /= 2) {
    if (shell.run(run(fits + step, 5)).status == 0) fits += step;
  }
  // That leaves less than LLVM needs, and enough to start a thread.
  const int depth = fits - 1000;
  CHECK(shell.output(run(depth, 30)) ==
        shell.output(fmt::format("ctc run --interpret deep.ct {} 30", depth)));
  check_failure(shell, run(fits + 1024, 30), 3, "--stack raises it");
}

TEST_CASE("compiling late does not count against the limit on memory") {
  const Shell shell;
  CHECK(shell.output("ctc run --memory 64K samples/factorial.t 25") ==
        "15511210043330985984000000\n");
}

}  // namespace
}  // namespace ctc::testing
