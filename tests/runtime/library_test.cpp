// Libraries from `--emit lib`, called by C and C++ programs.
#include <fmt/format.h>

#include "support/failures.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a library cannot be a pipe or a device since its header goes beside it") {
  const Shell shell;
  const Outcome outcome =
      shell.run("mkfifo pipe && timeout 60 ctc compile samples/factorial.t --emit lib -o pipe");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, has("the header goes beside it"));
  CHECK(shell.run("test -e pipe.h").status == 1);
}

TEST_CASE("a C program calls several libraries from several threads") {
  const auto [extension, flags] = GENERATE(table<std::string, std::string>(
      {{".a", "-O2"}, {".a", "-O0 --disable-pass words"}, {".so", "-O2"}}));
  const Shell shell;
  const std::filesystem::path folder = source_folder() / "tests/runtime/host";
  for (const std::filesystem::path file : {"factorial.t", "hardy.t", "depth.ct", "power.t"}) {
    REQUIRE(shell.output(fmt::format("ctc compile {} --emit lib -o lib{}{} {}",
                                     testing::quoted(folder / file), file.stem().string(),
                                     extension, flags)) == "");
  }
  CHECK(shell.output("cc -std=c11 -Wall -Wextra -Wpedantic -Werror -I. " +
                     testing::quoted(folder / "host.c") +
                     " -L. -lfactorial -lhardy -ldepth -lpower -lgmp -pthread -o host && "
                     "LD_LIBRARY_PATH=. timeout 100 ./host") == R"(20!: ok 2432902008176640000
21!: overflow 0
25!: ok 15511210043330985984000000
(-1)!: negative 0
2^63: ok 9223372036854775808
(2^64 - 1)^1: ok 18446744073709551615
2^(2^60): out of memory 0
2^(2^26) in 1 MB: out of memory 0
deep in 1 MB: out of stack 0
deep: ok 467593
threads that went wrong: 0
signal handlers changed: 0
)");
}

TEST_CASE("a library has default names and serves C++") {
  const Shell shell;
  shell.write("2 ways.t", "def main = 6 * 7");
  shell.write("host.cpp", R"(#include <cstdio>
#include "2 ways.h"
#include "swap.h"
int main() {
  uint64_t constant = 0, sum = 0;
  if (lib2_ways_u64(&constant) != CTC_OK || plus_u64(&sum, 3, 4) != CTC_OK) return 1;
  std::printf("%d %d\n", int(constant), int(sum));
})");
  CHECK(shell.output("ctc compile '2 ways.t' --emit lib && ctc compile samples/swap.ct --emit lib "
                     "--name plus && "
                     "c++ host.cpp 'lib2 ways.a' libswap.a -lgmp -pthread && ./a.out") == "42 7\n");
  CHECK(shell.output("nm --defined-only --extern-only --just-symbols libswap.a | xargs") ==
        "plus_mpz plus_set_limits plus_u64\n");
  CHECK(shell.output("ctc compile samples/swap.ct --emit lib -o ctc.so && nm --defined-only "
                     "--dynamic --just-symbols ctc.so | xargs") ==
        "ctc_mpz ctc_set_limits ctc_u64\n");
}

TEST_CASE("a library replaces no header but its own") {
  const Shell shell;
  const std::string command = "ctc compile samples/swap.ct --emit lib";
  shell.write("swap.h", "int mine;\n");
  check_failure(shell, command, 2, "swap.h, which ctc did not write");
  CHECK(shell.output("cat swap.h; ls | xargs") == "int mine;\ncases samples swap.h\n");
  CHECK(shell.output("rm swap.h && " + command + " && " + command) == "");
  check_failure(shell, command + " --name 2x", 2, "--name takes");
  check_failure(shell, command + " -o -", 2, "the header goes beside it");
  check_failure(shell, "ln -s /dev/stdout out.a; " + command + " -o out.a", 2,
                "the header goes beside it");
  check_failure(shell, "AR=absent " + command, 2, "install binutils");
}

TEST_CASE("a shared library may have a version and knows its own name") {
  const std::string name = GENERATE("libplus.so", "libplus.so.1", "libplus.so.1.20.3");
  const Shell shell;
  shell.write("host.c",
              "#include \"out/plus.h\"\n"
              "int main(void) { uint64_t r = 0; return plus_u64(&r, 3, 4) || r != 7; }");
  REQUIRE(shell.output("mkdir out && ctc compile samples/swap.ct --emit lib -o out/" + name) == "");
  CHECK_THAT(shell.output("readelf -d out/" + name + " | grep SONAME"), has("[" + name + "]"));
  CHECK(shell.output("cc host.c out/" + name +
                     " && mv out moved && LD_LIBRARY_PATH=moved ./a.out") == "");
}

}  // namespace
}  // namespace ctc::testing
