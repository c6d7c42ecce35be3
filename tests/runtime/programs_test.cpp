// Compiled programs, as processes.
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

/// A folder with `./program` compiled from `text`.
struct Compiled : Shell {
  explicit Compiled(const std::string& text, const std::string& flags = "") {
    write("program.ct", text);
    REQUIRE(output("ctc compile program.ct " + flags) == "");
  }
};

TEST_CASE("a compiled program takes numerals as arguments or by the line") {
  const Compiled shell("def minus x y = x - y");
  CHECK(shell.output("./program 100000000000000000000000 1") == "99999999999999999999999\n");
  CHECK(shell.output("./program 010 1") == "9\n");
  CHECK(shell.output(R"(printf '\xef\xbb\xbf9 2\r\n\n 8,\t3\n7\xc2\xa01' | ./program)") ==
        "7\n5\n6\n");
  CHECK(shell.output(R"(printf '9 2\r8 3\r' | ./program)") == "7\n5\n");
  CHECK(shell.output(R"(printf '\xff\xfe9\0 \0002\0\r\0\n\0008\0\xa0\0003\0' | ./program)") ==
        "7\n5\n");
  CHECK(shell.output(R"(printf '\xfe\xff\0009\0 \0002' | ./program)") == "7\n");
  CHECK_THAT(shell.run(R"(printf '9 2\r\n\r\nx' | ./program)").err, has("line 3"));
  CHECK(shell.output("./program") == "");
  CHECK_THAT(shell.output("./program --help"), has("minus : N -> N -> N"));
  CHECK(Compiled("def main = 2 ^ 70").output("./program") == "1180591620717411303424\n");
}

TEST_CASE("standard input may be what a spreadsheet saves") {
  const Compiled shell("def pair x y = x * 1000000 + y");
  for (const std::string input :
       {"12,345", "12;345", " 12 ; 345 ;\r\n;;\r\n", R"("12","345")", R"("12";" 345 ";"")",
        "\"12\"\t345", "12.0,345.00", "12,0;345,00", R"("12,0","345,0000")", "1.2E+01 3.45e2",
        "1.200000e+01,345", "12,,345,", "\xEF\xBB\xBFsep=;\r\n12;345", "sep=,\n12,345"}) {
    INFO(input);
    shell.write("input", input);
    CHECK(shell.output("./program <input") == "12000345\n");
  }
  shell.write("input", "0.000;1e+05\n1234.000 0\n0 123456789012345678901234567890.0\n");
  const std::string values = "100000\n1234000000\n123456789012345678901234567890\n";
  CHECK(shell.output("./program <input") == values);
  CHECK(shell.output("ctc run program.ct <input") == values);
}

TEST_CASE("a cell that is not surely a whole number is refused") {
  const Compiled shell("def pair x y = x * 1000000 + y");
  for (const auto& [line, complaint] : std::initializer_list<std::pair<std::string, std::string>>{
           {"2.5 1", "`2.5` is not a whole number; round it"},
           {"1.25E+01 1", "`1.25E+01` is not a whole number"},
           {"1,5;2", "`1,5` is not a whole number; round it; if it is several numbers, put `;`"},
           {"1.000 2", "`1.000` is ambiguous; write a whole number in digits alone"},
           {"1,000;2", "`1,000` is ambiguous"},
           {"1.000.000;2", "`1.000.000` is ambiguous"},
           {R"("1,234")", "`1,234` is ambiguous"},
           {R"("1,234.0",2)", "`1,234.0` is ambiguous"},
           {"1\u00A0234;", "`1 234` is ambiguous"},
           {"1.23457E+17,2", "`1.23457E+17` may have been rounded; write out all its digits"},
           {"1e4294967295 2", "`1e4294967295` may have been rounded"},
           {"1e-1 2", "`1e-1` is not a decimal numeral"},
           {R"("1 2")", "`1 2` is not a decimal numeral"},
           {R"("1""2")", R"(`1""2` is not a decimal numeral)"},
           {R"("1,2)", R"(`"1,2` is not a decimal numeral)"},
           {"x;y", "`x` is not a decimal numeral"},
           {"1;", "`pair` takes 2 arguments, not 1"}}) {
    INFO(line);
    shell.write("input", "0;7\n" + line + "\n");
    const Outcome outcome = shell.run("./program <input");
    CHECK(outcome.status == 2);
    CHECK(outcome.out == "7\n");
    CHECK_THAT(outcome.err, has("line 2 of standard input: " + complaint));
  }
  CHECK_THAT(shell.run(R"(printf 'sep=;\n1,5\n' | ./program)").err, has("`1,5` is not a whole"));
}

TEST_CASE("a wrong argument gives usage and status 2") {
  const Compiled shell("def minus x y = x - y");
  for (const std::string arguments :
       {"1", "1 2 3", "1 x", "1 -2", "1 ''", "1 2.0", "1 +2", "'1 2'", "--what 1 2"}) {
    INFO(arguments);
    const Outcome outcome = shell.run("./program " + arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out == "");
    CHECK_THAT(outcome.err, has("usage: ./program N1 N2"));
  }
  CHECK(shell.run("./program --stack lots 1 2").status == 2);

  for (const std::string bad : {"3", "3 x", "3 2 1", R"(3 2\0 1)"}) {
    const Outcome outcome = shell.run("printf '5 1\\n\\n" + bad + "\\n6 1\\n' | ./program");
    CHECK(outcome.status == 2);
    CHECK(outcome.out == "4\n");
    CHECK_THAT(outcome.err, has("line 3"));
  }
}

TEST_CASE("output that cannot be written is an error unless the reader has left") {
  const Compiled shell("def same x = x");
  CHECK(shell.run("./program 1 >/dev/full").status == 2);
  const Outcome closed = shell.run("seq 200000 >numbers; ./program <numbers | head -1");
  CHECK(closed.status == 0);
  CHECK(closed.out + closed.err == "1\n");
}

void check_limit(const Outcome& outcome, const std::string& message) {
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, has(message));
}

TEST_CASE("running out of stack is a message and status 3") {
  const Compiled shell("def walk | 0, a => a | n + 1, a => (walk n (a + n) * 3 + a) % 11");
  check_limit(shell.run("./program --stack 4M 100000000 1"), "--stack raises it");
  check_limit(shell.run("ulimit -v 200000; ./program 100000000 1"), "out of stack");
  check_limit(shell.run("ulimit -d 200000; ./program 100000000 1"), "out of stack");
  check_limit(shell.run("ctc run program.ct 100000000 1 --stack 4M"), "--stack raises it");
  check_limit(shell.run("ctc run program.ct 100000000 1 --interpret --memory 8M"),
              "--memory raises it");
  CHECK(shell.output("ulimit -s 256; ./program 1000000 1") ==
        shell.output("ctc run --interpret program.ct 1000000 1"));
}

TEST_CASE("running out of memory is a message and status 3") {
  const Compiled numbers("def main n = 2 ^ n % 7");
  check_limit(numbers.run("./program --memory=1M 100000000"), "--memory raises it");
  check_limit(numbers.run("ulimit -v 100000; ./program 4000000000"), "out of memory");
  check_limit(numbers.run("./program 1180591620717411303424"), "4294967296 bits");
  check_limit(numbers.run("./program 4294967296"), "4294967296 bits");
  check_limit(numbers.run("ctc run --interpret program.ct 4294967296"), "4294967296 bits");

  const Compiled closures(
      "def grow (f : N -> N) | 0 => f 0 | n + 1 => grow (fun x => f (x + n)) n  def main = grow "
      "succ");
  check_limit(closures.run("./program --memory 8M 100000000"), "out of memory");
  check_limit(closures.run("ulimit -v 100000; ./program 100000000"), "out of memory");
}

TEST_CASE("memory is reclaimed") {
  const auto [text, value] = GENERATE(table<const char*, const char*>({
      {"def main n = rec (2 ^ 999) (fun k r => (r * 3 + k) % (2 ^ 1000 - 1)) n % 1000", "938"},
      {"def fib m | 0, a, _ => a | n + 1, a, b => fib m n b ((a + b) % m)\n"
       "def main n = let bits = n * 0 + 1000 in fib (2 ^ bits) n 0 1 % 1000",
       "184"},
      {"def loop (f g : N -> N) | 0, a => a | n + 1, a => loop g (fun x => x + n) n (f a % 1000)\n"
       "def main n = loop succ succ n 0",
       "1"},
      {"def loop (f : N -> N) | 0 => f 0 | n + 1 => loop (let c = f n % 1000 in fun x => c + x) n\n"
       "def main n = loop succ n",
       "1"},
  }));
  INFO(text);
  CHECK(Compiled(text, "--no-closed-forms").output("./program --memory 256K --stack 1M 3000000") ==
        std::string(value) + "\n");
}

}  // namespace
}  // namespace ctc::testing
