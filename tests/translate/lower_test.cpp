#include "translate/lower/lower.hpp"

#include <algorithm>

#include "frontend/printing/source_printer.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

translate::Translation lowered(const std::string& text, std::optional<unsigned> level = {}) {
  return translate::lower(checked(text).program, level, default_budget);
}

TEST_CASE("lowered Ackermann is two short definitions") {
  const auto result = lowered(source_file("samples/ackermann.t"));
  CHECK(frontend::print_source(result.program) ==
        "def iterate (x : N) : N -> N\n"
        "  | 0 => ack x 1\n"
        "  | succ y => ack x (iterate x y)\n"
        "\n"
        "def ack : N -> N -> N\n"
        "  | 0, y => succ y\n"
        "  | succ x, y => iterate x y\n");
  CHECK(result.notes.empty());
}

TEST_CASE("a chain of doublings stays linear and keeps its names") {
  const std::string text =
      frontend::print_source(lowered(source_file("tests/cases/doubling_chain.t")).program);
  CHECK(std::ranges::count(text, '\n') < 130);
  CHECK_THAT(text, has("def f60 (n x : N) : N = f59 n (f59 n x)"));
}

TEST_CASE("a definition is specialised once for each tuple of oracles") {
  std::string text = "def g0 (f h : N -> N) (x : N) = f (h x)\n";
  for (int index = 1; index <= 40; ++index) {
    const std::string below = "g" + std::to_string(index - 1);
    text += "def g" + std::to_string(index) + " f h x = " + below + " f h (" + below + " h f x)\n";
  }
  CHECK(lowered(text + "def main a b = g40 (add a) (mul b) 1").program.definitions.size() < 90);
}

TEST_CASE("lowering goes down one level from every level") {
  std::string type = "N";
  for (unsigned level = 1; level <= 5; ++level) {
    type = "(" + type + ") -> " + type;
    std::string text = "def twice (f : a -> a) (x : a) : a = f (f x)\n";
    std::string base = "succ";
    for (unsigned more = 1; more < level; ++more) base.insert(0, "twice ");
    const std::string head = base.substr(0, base.find(' '));
    text += "def main n = rec (" + head + " : " + type + ") (fun _ r x => r (r x)) n" +
            base.substr(head.size()) + " 0";
    const int counter = level <= 3 ? 1 : 0;
    INFO(text);
    REQUIRE(checked(text).level == level);
    const std::string result = frontend::print_source(lowered(text).program);
    CHECK(checked(result, System::CT).level == level - 1);
    if (level <= 4) CHECK(value_of(result, {counter}, System::CT) == value_of(text, {counter}));
  }
}

TEST_CASE("a level that is too low names what prevents it and the least that works") {
  CHECK_THROWS_WITH(lowered(source_file("samples/hardy.t"), 0),
                    has("recursor in `iter` is at the type `(N -> N) -> N -> N`") &&
                        has("least level that works is 1"));
  CHECK_THROWS_WITH(lowered(source_file("samples/functional.t"), 0),
                    has("the type of `main`, `(N -> N) -> N`, has level 2") &&
                        has("least level that works is 1"));
  CHECK_THROWS_WITH(
      translate::normalize(checked(source_file("samples/ackermann.t")).program, 0, default_budget),
      has("recursor in `ack`") && has("least level that works is 1"));
}

TEST_CASE("lowering says where it gives up sharing") {
  CHECK(lowered(source_file("tests/cases/shared_work.t")).notes.size() == 1);
  CHECK(lowered(source_file("tests/cases/shared_work.t"), 1).notes.empty());
  CHECK(lowered(source_file("samples/fibonacci.t")).notes.empty());
}

TEST_CASE("a note on the prelude's code points at the user's place that leads there") {
  const Shell shell;
  const std::string library =
      "def slow (f : N -> N) = let c = (f 0 + f 1) % 1009 in fun x => c + x\n"
      "def fine n = iter (fun (f : N -> N) x => f (f x)) n succ 0\n"
      "def use (g : (N -> N) -> N -> N) = g succ 0\n";
  const auto [last, place] = GENERATE(table<std::string, std::string>({
      {"def f n = fine n + iter slow n succ 0", "lib.t:4:20: note: the work"},
      {"def f n = use (iter slow n)", "lib.t:4:16: note: the work"},
      {"def f n = let again = iter slow in again n succ 0", "lib.t:4:23: note: the work"},
  }));
  shell.write("lib.t", library + last);
  shell.write("top.t", "import \"lib.t\" def main n = f n + 1");
  for (const std::string file : {"lib.t", "top.t"}) {
    INFO(file << ": " << last);
    CHECK_THAT(shell.run("ctc lower " + file).err, has(place) && !has("<prelude>"));
    CHECK_THAT(shell.run("ctc normalize --level 0 " + file).err,
               has("lib.t:") && !has("<prelude>"));
  }
}

TEST_CASE("an entry that does work before its λ keeps its type and its values") {
  const auto [text, arguments] = GENERATE(table<const char*, Numbers>({
      {"def main = iter succ (2 ^ 3)", {2}},
      {"def main = let c = 2 ^ 3 in fun x y => c * x + y", {2, 5}},
      {"def main n = let c = n ^ n in if c > 9 then add c else mul c", {3, 5}},
      {"def g = rec succ (fun _ f x => f (f x)) (1 + 2 ^ 1)  def main = g", {1}},
  }));
  INFO(text);
  const core::Program source = checked(text).program;
  for (const auto& [result, system] :
       {std::pair{lowered(text), System::CT},
        std::pair{translate::normalize(source, std::nullopt, default_budget), System::T}}) {
    const Checked again = checked(frontend::print_source(result.program), system);
    CHECK(again.program.definitions[again.program.entry].type ==
          source.definitions[source.entry].type);
    CHECK(again.level <= result.level);
    CHECK(evaluation_of(again.program, arguments).number().get_str() == value_of(text, arguments));
  }
}

TEST_CASE("a wide pattern on a numeral leaves only the branch that is taken") {
  for (const auto& [numeral, body] :
       {std::pair{"1", "x + 1"}, {"700", "x + 2"}, {"701", "x + 1"}}) {
    const std::string text =
        "def main x = match " + std::string(numeral) + " with | 700 => x + 2 | _ => x + 1 end";
    CHECK(frontend::print_source(lowered(text).program) ==
          "def main (x : N) : N = " + std::string(body) + "\n");
  }
}

TEST_CASE("the kernel does not take a translation's word for it") {
  const kernel::Standard circular{System::CT};
  core::Program program = lowered(source_file("samples/hardy.t")).program;
  CHECK_NOTHROW(
      kernel::verify_result(program, circular, {program.definitions[program.entry].type, 1}));
  CHECK_THROWS_WITH(
      kernel::verify_result(program, circular, {program.definitions[program.entry].type, 0}),
      has("its level is 1"));
  CHECK_THROWS_WITH(
      kernel::verify_result(program, {System::T}, {program.definitions[program.entry].type, 2}),
      has("cycle"));

  core::Definition& entry = program.definitions[program.entry];
  entry.body = program.call(program.entry, program.locals(entry.parameters));
  CHECK_THROWS_WITH(
      kernel::verify_result(program, circular, {program.definitions[program.entry].type, 1}),
      has("does not progress"));
  entry.body = program.add(core::Global{program.entry});
  CHECK_THROWS_AS(
      kernel::verify_result(program, circular, {program.definitions[program.entry].type, 1}),
      std::logic_error);
}

}  // namespace
}  // namespace ctc::testing
