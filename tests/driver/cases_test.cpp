// Checks the header lines of every program in samples/ and tests/cases/; see tests/cases/README.md.
#include <fmt/format.h>

#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

/// Checks each `ARGS = VALUE` of a kind against `command ARGS`.
void check_values(const Shell& shell, const Case& program, const std::string& kind,
                  const std::string& command) {
  for (const auto& [arguments, value] : program.answers(kind)) {
    INFO(program.file << ": " << command << " " << arguments);
    CHECK(shell.output(fmt::format("{} {}", command, arguments)) == value + "\n");
  }
}

/// The level in the last line of `ctc check`, which is the entry's.
std::string level_of(const Shell& shell, const std::string& file) {
  const std::string lines = shell.output("ctc check " + file);
  const std::size_t start = lines.rfind('(') + 1;
  return lines.substr(start, lines.rfind(')') - start);
}

/// Writes what a command prints for the case to a file with the given extension, and names the
/// file.
std::string translated(const Shell& shell, const Case& program, const std::string& command,
                       const std::string& extension) {
  INFO(program.file);
  REQUIRE(shell.output(fmt::format("ctc {} {} -o result{}", command, program.file, extension)) ==
          "");
  return "result" + extension;
}

/// The paper's rules and the combinators count in unary, which the evaluator cannot do on the codes
/// of data. Those results are still made, and so checked by the kernel, but not run.
bool uses_data(const Shell& shell, const Case& program) {
  return shell.run("ctc show " + program.file + " | grep -qE ' by (con|case|size)\\b'").status == 0;
}

TEST_CASE("a misspelt header is not ignored") {
  CHECK(headers_in("-- A remark: it has words.\n-- run: 1 = 2\ndef f x = 2").size() == 1);
  for (const char* line : {"-- rnu: 1 = 2", "--run: 1 = 2", "-- Run: 1 = 2", "-- run : 1 = 2"})
    CHECK_THROWS(headers_in(line));
}

TEST_CASE("cases have their levels") {
  const Shell shell;
  for (const Case& program : cases_with("level")) {
    INFO(program.file);
    CHECK(level_of(shell, program.file) == program.lines("level").front());
  }
}

TEST_CASE("cases lower to their level and no further") {
  const Shell shell;
  for (const Case& program : cases_with("lowers")) {
    INFO(program.file);
    const int level = std::stoi(program.lines("lowers").front());
    for (const char* command : {"lower", "lower --derivation", "lower --primitive"}) {
      CHECK(level_of(shell, translated(shell, program, command, ".ct")) ==
            fmt::format("CT_{}", level));
    }
    if (level == 0) continue;
    const Outcome too_low =
        shell.run(fmt::format("ctc lower {} --level {}", program.file, level - 1));
    CHECK(too_low.status == 1);
    CHECK_THAT(too_low.err, has(fmt::format("the least level that works is {}", level)));
  }
}

TEST_CASE("cases run interpreted and native") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    for (const char* way : {"--interpret", "-O0 --stress --verify-passes", "-O2"}) {
      check_values(shell, program, "run", fmt::format("ctc run {} {}", way, program.file));
    }
  }
}

TEST_CASE("cases run after each translation") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    std::vector<std::pair<std::string, std::string>> translations{
        {"lower", ".ct"},
        {"lower --derivation", ".ct"},
        {"lower --primitive", ".ct"},
        {"show --as derivation", program.extension},
        {"show --primitive", program.extension}};
    if (program.extension == ".t")
      translations.insert(translations.end(),
                          {{"normalize", ".t"}, {"normalize --derivation", ".t"}});
    for (const auto& [command, extension] : translations) {
      INFO(command);
      const std::string result = translated(shell, program, command, extension);
      if (command.ends_with("primitive") && uses_data(shell, program)) continue;
      check_values(shell, program, "run", "ctc run --interpret " + result);
      if (command.starts_with("lower")) check_values(shell, program, "run", "ctc run " + result);
    }
  }
}

TEST_CASE("cases with data give the codes of their values once they are encoded") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    if (!uses_data(shell, program)) continue;
    const std::string listing = shell.output("ctc check " + program.file + " | tail -n 1");
    const auto code_of = [&](const std::string& term) {
      shell.write("probe" + program.extension,
                  fmt::format("import \"case{}\" def probe = {}", program.extension, term));
      return shell.output(fmt::format(
          "cp {} case{ext} && ctc encode probe{ext} -o coded{ext} && ctc run coded{ext}",
          program.file, fmt::arg("ext", program.extension)));
    };
    for (const auto& [arguments, value] : program.answers("run")) {
      const std::string call =
          listing.substr(0, listing.find(' ')) + shell.output("printf ' (%s)' " + arguments);
      INFO(program.file << ": " << call);
      const std::string code = code_of(call);
      CHECK_THAT(code, Matches("[0-9]+\n"));
      CHECK(code == code_of(fmt::format("if 0 then {} else {}", call, value)));
    }
  }
}

TEST_CASE("cases run as combinators") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    const std::string result = translated(shell, program, "show --as ski", ".t");
    if (!uses_data(shell, program))
      check_values(shell, program, "run", "ctc run --interpret " + result);
    // Past the combinators' own definitions, nothing binds a variable.
    CHECK(
        shell.output(
            R"(grep -v -e '^--' -e "^def \(S'\|K\) " result.t | grep -c -e '=>' -e '\blet\b' || true)") ==
        "0\n");
  }
}

TEST_CASE("big cases run compiled and after lowering") {
  const Shell shell;
  for (const Case& program : cases_with("big")) {
    REQUIRE(shell.output("ctc compile --verify-passes -o program " + program.file) == "");
    check_values(shell, program, "big", "./program");
    check_values(shell, program, "big", "ctc run --no-closed-forms " + program.file);
    const Outcome lowering = shell.run("ctc lower -o result.ct " + program.file);
    INFO(program.file << ": " << lowering.err);
    REQUIRE(lowering.status == 0);
    const bool repeats_work = program.headers.contains("repeats");
    CHECK(lowering.err.empty() != repeats_work);
    if (!repeats_work) check_values(shell, program, "big", "ctc run result.ct");
  }
}

int number_in(const std::string& level) { return std::stoi(level.substr(level.find('_') + 1)); }

TEST_CASE("cases raise one level at most and go round both ways") {
  const Shell shell;
  for (const Case& program : cases_with("run")) {
    INFO(program.file);
    const bool is_t = program.extension == ".t";
    const std::string circular = is_t ? translated(shell, program, "lower", ".ct") : program.file;
    const int level = number_in(level_of(shell, circular));
    for (const std::string form : {"--derivation", ""}) {
      REQUIRE(shell.output(fmt::format("ctc raise {} {} -o raised.t", form, circular)) == "");
      CHECK(number_in(level_of(shell, "raised.t")) <= level + 1);
      check_values(shell, program, "run", "ctc run --interpret raised.t");
      check_values(shell, program, "run", "ctc run raised.t");
    }
    if (is_t) continue;
    check_values(shell, program, "big", "ctc run raised.t");
    REQUIRE(shell.output(fmt::format("ctc lower raised.t --level {} -o again.ct", level)) == "");
    check_values(shell, program, "run", "ctc run --interpret again.ct");
  }
}

TEST_CASE("closed cases run at once as written and after each lowering") {
  const Shell shell;
  for (const Case& program : cases_with("closed")) {
    check_values(shell, program, "closed", "timeout 60 ctc run " + program.file);
    for (const char* command : {"lower", "lower --derivation", "lower --primitive"}) {
      check_values(shell, program, "closed",
                   "timeout 60 ctc run " + translated(shell, program, command, ".ct"));
    }
    check_values(shell, program, "closed",
                 "timeout 60 ctc run " + translated(shell, program, "raise", ".t"));
  }
}

TEST_CASE("big cases run interpreted", "[.slow]") {
  const Shell shell;
  for (const Case& program : cases_with("big"))
    check_values(shell, program, "big", "ctc run --interpret " + program.file);
}

TEST_CASE("refused cases are refused alike by every command") {
  const Shell shell;
  for (const Case& program : cases_with("refused")) {
    INFO(program.file);
    const std::string message = shell.run("ctc check " + program.file).err;
    CHECK_THAT(message.substr(0, message.find('\n')),
               Matches(".*:[0-9]+:[0-9]+: error: .*" + program.lines("refused").front() + ".*"));
    for (const char* command :
         {"check", "run", "run --interpret", "compile", "lower", "raise", "normalize", "show",
          "show --as html", "trace", "modulus", "export --to coq"}) {
      const Outcome outcome = shell.run(fmt::format("ctc {} {}", command, program.file));
      CHECK(outcome.status == 1);
      CHECK(outcome.out + outcome.err == message);
    }
  }
}

}  // namespace
}  // namespace ctc::testing
