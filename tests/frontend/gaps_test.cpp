#include <fmt/format.h>

#include <algorithm>

#include "core/traversal.hpp"
#include "support/failures.hpp"
#include "support/programs.hpp"

namespace ctc::testing {
namespace {

std::ptrdiff_t matches_in(const std::string& text) {
  const core::Program program = checked(text, System::CT).program;
  std::ptrdiff_t count = 0;
  for (const core::Definition& definition : program.definitions) {
    count += std::ranges::count_if(subterms_of(program, definition.body), [&](core::TermId term) {
      return program.as<core::Match>(term) != nullptr;
    });
  }
  return count;
}

TEST_CASE("a wide gap is a chain only where a thread needs it") {
  const auto [text, matches] = GENERATE(table<const char*, int>({
      {"def f | n + 64, y + 1 => f 0 y | _, _ => 0", 65},
      {"def f | n + 65, y + 1 => f 0 y | _, _ => 0", 2},
      {"def f | 0, _ => 0 | n + 1, 1000000 => 1 | n + 1, k => f n (k + 1)", 3},
      {"def f | n + 1, m + 1000000 => f n m | _, _ => 0", 2},
      {"def f | n + 1, 1000000 => f n 0 | _, _ => 0", 3},
      {"def f | n + 100 => f n | _ => 0", 100},
      {"def f | n + 100, m + 1000000 => f n m | _, _ => 0", 101},
      {"def f | m + 1000000, n + 100 => f m n | _, _ => 0", 101},
      {"def f | n + 100, 1000000 => f n 0 | _, _ => 0", 102},
      {"def f | 100, 1000000 => f 99 0 | _, _ => 0", 103},
      {"def f | n + 100 => f n | _ => 0  def g | n + 1, m + 1000000 => g n m | _, _ => 0", 102},
      {"def f | n + 100 => g n | _ => 0  def g | 1000000 => 0 | n => f n", 102},
  }));
  INFO(text);
  CHECK(matches_in(text) == matches);
}

TEST_CASE("every kind of thread runs through a wide gap") {
  const std::string text = GENERATE(
      "def f | n + 100 => f (n + 99) | _ => 0",
      "def f x = match x with | _ + 100 => f (x - 70) + f (pred x) | _ => 0 end",
      "def f | n + 100, y + 1 => f (n + 100) y | _, _ => 0", "def f | 100 => f 99 | _ => 0",
      "def f | 100 => let c = 7 in f c | _ => 0", "def f | 3, 100 => f 3 2 | _, _ => 0",
      "def f | n + 100 => (fun m => f m) n | _ => 0",
      "def f | n + 100, y => (if y then f else g) n y | _, _ => 0  def g a b = f a b",
      "def f | n + 100 => rec n { 0 => 0 | succ k with r => r + f k } | _ => 0",
      "def f | n + 100 => match n with | m + 100 => f m | _ => 0 end | _ => 0",
      "def f x = match x with | _ + 100 => if x - 100 == 0 then f 5 else 0 | _ => 0 end",
      "def f | 0 => 0 | n + 100 => f n | _ => f 0",
      "def f (x : a) | n + 100 => f x n | _ => x  def main = f succ 0 (f 1 2)");
  INFO(text);
  CHECK(refusal_of(text, System::CT) == "");
}

TEST_CASE("a group gets as many chains as it needs") {
  std::string ring;
  for (int index = 0; index < 30; ++index) {
    ring += fmt::format("def f{} | n + 70 => f{} (n + {}) | _ => 0\n", index, (index + 1) % 30,
                        index == 0 ? 69 : 70);
  }
  CHECK(matches_in(ring) == 2100);
}

TEST_CASE("a refusal does not blame a thread that runs through a wide gap") {
  CHECK_THAT(refusal_of("def f\n| n + 100 => f n\n| n => f n", System::CT),
             StartsWith("test:3:8: error: `f` does not progress") && !has("test:2"));
  const Shell shell;
  shell.write("two.ct", "def f | n + 12000 => f n | _ => 0\ndef g x = g x");
  const Outcome outcome = shell.run("ctc check two.ct");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, has("`g` does not progress") && !has("`f`"));
}

TEST_CASE("a gap that no chain could cross does not keep back a verdict that is certain") {
  const Shell shell;
  for (const char* rest : {"f (n + 1)", "f (n - 1)", "f 0"}) {
    shell.write("search.ct", fmt::format("def f | 100000000000000000000 => 7 | n => {}", rest));
    check_failure(shell, "ctc check search.ct", 1, "does not progress");
    CHECK(shell.output("ctc run --allow-partial search.ct 100000000000000000000") == "7\n");
  }
}

TEST_CASE("a chain that a thread needs is translated within a budget linear in its length") {
  const Shell shell;
  shell.write("steps.ct", "def g x = x  def f | n + 5000 => f n + 1 | _ => g 0");
  for (const char* command : {"lower", "raise"}) {
    CHECK(shell.output(fmt::format("ctc {} --budget 50000 steps.ct | ctc run --interpret - 15001",
                                   command)) == "3\n");
  }
}

}  // namespace
}  // namespace ctc::testing
