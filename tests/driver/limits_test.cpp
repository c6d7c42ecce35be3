#include <fmt/format.h>

#include "support/failures.hpp"

namespace ctc::testing {
namespace {

TEST_CASE("a limit has status 3 and names its flag") {
  const Shell shell;
  shell.write("nested.t", "def main = " + std::string(1'000'000, '('));
#ifdef CTC_SANITIZE
  // AddressSanitizer loses track of an exception that leaves over 64 MB of frames.
  check_failure(shell, "ctc check --max-depth 2000 nested.t", 3, "--max-depth raises it");
#else
  check_failure(shell, under_2_gb + std::string("ctc check nested.t"), 3, "--max-depth raises it");
#endif

  const std::string twice = "def twice (f : a -> a) (x : a) : a = f (f x)\n";
  shell.write("tower.t", twice + "def main n = twice twice twice twice twice twice twice succ n");
  check_failure(shell, "ctc lower tower.t --budget 100000", 3, "--budget raises it");
  check_failure(shell, "ctc check tower.t --max-type-size 50", 3, "--max-type-size raises it");

  shell.write("pattern.ct", "def f | n + 100000000000000000000 => f n | _ => 0");
  check_failure(shell, "ctc check pattern.ct --no-norms --budget 10000", 3, "--budget raises it");
  shell.write("growing.ct",
              "def f (x : a) (n : N) : N = if n then f (fun (_ : a) => x) (n - 1) else 0");
  check_failure(shell, "ctc check growing.ct", 3, "--max-type-size raises it");
}

TEST_CASE("files and imports and numbers have limits that flags move") {
  const Shell shell;
  check_failure(shell, "ctc check --max-file-size 1M /dev/zero", 3, "--max-file-size raises it");
  check_failure(shell, "ctc check --max-file-size 2G samples/swap.ct", 2, "the most is");
  shell.write("0.t", "def f0 = 7");
  for (int index = 1; index <= 5; ++index)
    shell.write(fmt::format("{}.t", index),
                fmt::format("import \"{0}.t\" def f{1} = f{0}", index - 1, index));
  CHECK(shell.output("ctc run 5.t --max-import-depth 5") == "7\n");
  check_failure(shell, "ctc run 5.t --max-import-depth 4", 3, "1.t:1:8: error: imports passed");

  shell.write("power.t", "def main n = 2 ^ 2 ^ n % 1000");
  REQUIRE(shell.output("ctc compile power.t") == "");
  for (const std::string run : {"ctc run power.t ", "ctc run --interpret power.t ", "./power "}) {
    check_failure(shell, under_2_gb + run + "70", 3, "--max-bits raises it");
    check_failure(shell, run + "--max-bits 1K 10", 3, "1024 bits");
    CHECK(shell.output(run + "--max-bits 1025 10") == "216\n");
    check_failure(shell, run + "--max-bits 1T 10", 2, "--max-bits takes");
  }
}

TEST_CASE("long sequents are charged to the budget") {
  const Shell shell;
  std::string lets;
  std::string sum;
  for (int index = 0; index < 1000; ++index) {
    lets += fmt::format("let x{0} = x + {0} in ", index);
    sum += fmt::format("x{} + ", index);
  }
  shell.write("wide.t", "def main x = " + lets + sum + "0");
  CHECK(shell.output("ctc run --interpret wide.t 1") == "500500\n");
  check_failure(shell, "ctc check --budget 20000 wide.t", 3, "so many variables");
}

TEST_CASE("a definition that is cut into pieces still loops in constant space") {
  const Shell shell;
  std::string cases;
  for (int index = 0; index < 1500; ++index)
    cases += fmt::format("if x * x == {} then n + {} else ", index * index, index);
  shell.write("huge.ct", "def f x | 0 => 1 | n + 1 => " + cases + "f x n");
  CHECK(shell.output(
            "printf '1499 5\\n9000 100000\\n100000000000 100000' | ctc run --stack 1M huge.ct") ==
        "1503\n1\n1\n");
}

TEST_CASE("every command works under caps that leave it room") {
  const Shell shell;
  for (const std::string cap : {"ulimit -v 400000; ", "ulimit -d 100000; "}) {
    CHECK(shell.output(
              (*under_2_gb != '\0' ? cap : "") +
              "ctc lower samples/ackermann.t | ctc raise | ctc compile -o ack && ./ack 2 3 && "
              "ctc run samples/ackermann.ct 2 3 && ctc run --interpret samples/ackermann.t 2 3") ==
          "9\n9\n9\n");
  }
}

TEST_CASE("past the budget progress is undecided") {
  const Shell shell;
  REQUIRE(shell.output("python3 -B " + testing::quoted(source_folder() / "bench/families.py") +
                       " copies 7 >copies.ct") == "");
  CHECK_THAT(shell.output("ctc check copies.ct"), has("(CT_0)"));
  check_failure(shell, "ctc check --budget 10000 copies.ct", 3,
                "copies.ct:3:7: error: progress is undecided");
}

}  // namespace
}  // namespace ctc::testing
