// The tests with a hidden tag need outside tools; scripts/test-outside runs them.
#include <fmt/format.h>

#include <sstream>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

std::string in_project(const char* name) { return testing::quoted(source_folder() / name); }

/// Compiles a sample of an installed tree with its own ctc.
std::string ackermann_from(const Shell& shell, const std::string& prefix) {
  return shell.output(
      fmt::format("mkdir elsewhere && cd elsewhere && ../{0}/bin/ctc compile "
                  "../{0}/share/ctc/samples/ackermann.t && ./ackermann 3 10",
                  prefix));
}

void check_notices(const Shell& shell, const std::string& prefix) {
  const std::string folder = prefix + "/share/doc/ctc/";
  for (const auto& [library, words] : {std::pair{"LLVM", "LLVM Exceptions to the Apache"},
                                       {"CLI11", "University of Cincinnati"},
                                       {"nlohmann-json", "Niels Lohmann"},
                                       {"fmt", "Victor Zverovich"},
                                       {"GMP", "GNU LESSER GENERAL PUBLIC LICENSE"}}) {
    CHECK_THAT(shell.output("cat " + folder + "copyright"), has(fmt::format("\n{} ", library)));
    CHECK_THAT(shell.output(fmt::format("cat {}notices/{}.txt", folder, library)), has(words));
  }
}

TEST_CASE("an installed tree can be moved and serves find_package") {
  const Shell shell;
  REQUIRE(shell.output("cmake --install " + testing::quoted(build_folder()) +
                       " --prefix first >&2 && mv first moved") == "");
  CHECK(ackermann_from(shell, "moved") == "8189\n");
  check_notices(shell, "moved");
  CHECK_THAT(shell.output("readelf -d elsewhere/ackermann | grep NEEDED"),
             has("libgmp") && !has("LLVM") && !has("stdc++"));
  CHECK(shell.output("cd moved/share && ls man/man1 bash-completion/completions | xargs") ==
        "bash-completion/completions: ctc man/man1: ctc.1\n");

  shell.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(ctc 0.1 REQUIRED)
ctc_add_program(prime samples/primes.ct DEPENDS samples/divisors.t)
ctc_add_library(divides samples/divisors.t ENTRY divides OPTIONS -O1)
add_executable(host host.c)
target_link_libraries(host divides))");
  shell.write("host.c",
              "#include <divides.h>\n"
              "int main(void) { uint64_t r = 0; return divides_u64(&r, 3, 12) || !r; }");
  CHECK(shell.output("cmake -G Ninja -B out -DCMAKE_PREFIX_PATH=$PWD/moved >&2 && "
                     "cmake --build out >&2 && out/host && out/prime 100") == "25\n");
}

TEST_CASE("find_package without GMP fails only if ctc is required") {
  const Shell shell;
  shell.write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.20)
project(user C)
set(CMAKE_FIND_ROOT_PATH ${CMAKE_SOURCE_DIR}/empty)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
find_package(ctc ${NEED})
if(NOT ctc_FOUND AND NOT TARGET ctc::ctc)
  message(STATUS "going on without it")
endif())");
  REQUIRE(shell.output("cmake --install " + testing::quoted(build_folder()) +
                       " --prefix tree >&2") == "");
  const std::string configure = "cmake -G Ninja -B out -DCMAKE_PREFIX_PATH=$PWD/tree -DNEED=";
  CHECK_THAT(shell.output(configure + "QUIET"), StartsWith("-- ") && has("going on without it"));
  const Outcome required = shell.run(configure + "REQUIRED");
  CHECK(required.status != 0);
  CHECK_THAT(required.err, has("libgmp-dev"));
}

TEST_CASE("the build passes over a linker that cannot dissolve section groups") {
  const Shell shell;
  shell.write("old/ld.lld", "#!/bin/sh\ntest \"$1\" = --help\n");
  CHECK(shell.output(
            "chmod +x old/ld.lld && cmake -G Ninja -B out -DCTC_BUILD_TESTS=OFF "
            "-DCMAKE_LINKER=$PWD/old/ld.lld -S " +
            testing::quoted(source_folder()) +
            " >&2 && ninja -C out ctc_library_runtime.o >&2 && "
            "readelf --section-groups out/ctc_library_runtime.o | grep -c 'no section groups'") ==
        "1\n");
}

TEST_CASE("the Debian package holds a working compiler", "[.package]") {
  const Shell shell;
  REQUIRE(shell.output("cpack -B . --config " +
                       testing::quoted(build_folder() / "CPackConfig.cmake") +
                       " >&2 && dpkg-deb --extract ctc_*.deb root") == "");
  CHECK(ackermann_from(shell, "root/usr") == "8189\n");
  check_notices(shell, "root/usr");
  CHECK_THAT(shell.output("dpkg-deb --field ctc_*.deb Depends"),
             has("libgmp-dev") && has("gcc") && has("libedit") && !has("llvm"));
  const Outcome page = shell.run("LC_ALL=C.UTF-8 man --warnings -M root/usr/share/man ctc");
  CHECK_THAT(page.out, has("EXIT STATUS"));
  CHECK(page.err == "");
}

TEST_CASE("each command has an example and each flag is in the manuals") {
  const Shell shell;
  const std::string page = shell.output(R"(sed 's/\\-/-/g' )" + in_project("packaging/ctc.1"));
  const std::string manual = source_file("docs/commands.md");
  std::istringstream commands(shell.output(R"(ctc --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')"));
  int count = 0;
  for (std::string command; commands >> command; ++count) {
    const std::string help = fmt::format("ctc {} --help | ", command);
    INFO(command);
    CHECK(page.find(".B " + command) != std::string::npos);
    CHECK(shell.run(help + "sed -n 's/^Example: //p' >example && test -s example && . ./example")
              .status == (command == "equiv" ? 1 : 0));
    std::istringstream flags(shell.output(help + "grep -o -e '--[a-z0-9-]*'"));
    for (std::string flag; flags >> flag;) {
      INFO(flag);
      CHECK((page.find(flag) != std::string::npos && manual.find(flag) != std::string::npos));
    }
  }
  CHECK(count == 14);
}

TEST_CASE("bash completes commands and flags and their values") {
  const Shell shell;
  const auto completions = [&](const char* words) {
    return shell.output(
        fmt::format(". {}; COMP_WORDS=({}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _ctc; echo "
                    "${{COMPREPLY[@]}}",
                    in_project("packaging/ctc.bash"), words));
  };
  CHECK(completions("ctc c") == "check compile certify\n");
  CHECK(completions("ctc show --fr") == "--fragment\n");
  CHECK(completions("ctc run --veri") == "--verify-passes\n");
  CHECK(completions("ctc export --to ''") == "coq agda haskell\n");
  CHECK(completions("ctc run sam") == "\n");
}

TEST_CASE("Vim highlights both kinds of file and leaves Perl alone", "[.editors]") {
  const Shell shell;
  const auto seen = [&](const std::string& file, const std::string& text) {
    shell.write(file, text);
    shell.write("probe.vim", R"(let words = [&filetype]
while search('\(^\|\s\)\zs\S', len(words) == 1 ? 'cW' : 'W')
  call add(words, substitute(synIDattr(synID(line('.'), col('.'), 1), 'name'), '^ctc\|^$', '.', ''))
endwhile
call writefile([join(words)], 'seen')
quit)");
    return shell.output(
        fmt::format("LC_ALL=C.UTF-8 vim -es -N -u NONE -i NONE --cmd 'set rtp^='{} --cmd 'filetype "
                    "on | syntax on' -c 1 -S probe.vim {}; cat seen",
                    in_project("editors/vim"), file));
  };
  CHECK(seen("a.t", "def if' : ℕ → λx. rec 12 x1 -- fun") ==
        "ctc .Declaration .Name .Operator .Type .Operator .Keyword .Builtin .Number . .Comment "
        ".Comment\n");
  CHECK(seen("a.ct", "cut by cut") == "ctc . .Keyword .Rule\n");
  CHECK(
      seen("b.t", "data Tree a = Leaf (N × N)\ndef f data X = [] :: Ωmega by case") ==
      "ctc .Declaration .TypeName . .Operator .Constructor . .Operator .Type .Declaration .Name . "
      ".Constructor .Operator .Bracket .Operator .Constructor .Keyword .Rule\n");
  CHECK(seen("c.t", "data Tree\n data Leaf == 1\ndata x = 1") ==
        "ctc .Declaration .TypeName . .Constructor .Operator .Number . . .Operator .Number\n");
  CHECK_THAT(seen("perl.t", "use Test::More;"), !StartsWith("ctc"));
}

// jq matches with Oniguruma, as TextMate does.
TEST_CASE("the TextMate grammar finds whole words", "[.editors]") {
  const Shell shell;
  const auto scope_of = [&](const std::string& word) {
    shell.write("word", word);
    return shell.output(
        "jq -j --rawfile word word '[.patterns[] | .match as $pattern | select($word | "
        "test($pattern)) "
        "| .name // .captures[\"2\"].name][0] // \"\"' " +
        in_project("editors/ctc.tmLanguage.json"));
  };
  CHECK(scope_of("-- def") == "comment.line.ctc");
  CHECK(scope_of("def α₁") == "entity.name.function.ctc");
  CHECK(scope_of("by cntr") == "support.function.rule.ctc");
  for (const char* declaration : {"data Tree a = Leaf", "  data 木 := Leaf", "data Tree a"})
    CHECK(scope_of(declaration) == "entity.name.type.ctc");
  for (const char* term : {"f data Leaf = x", "data Leaf == x", "  data Leaf"})
    CHECK(scope_of(term) == "entity.name.type.constructor.ctc");
  CHECK(scope_of("by con") == "support.function.rule.ctc");
  CHECK(scope_of("a×b") == "keyword.operator.ctc");
  CHECK(scope_of("[x]") == "punctuation.section.brackets.ctc");
  CHECK(scope_of("(ℕ)") == "support.type.ctc");
  CHECK(scope_of("f 12") == "constant.numeric.ctc");
  CHECK(scope_of("cntr x12 if' éin nat₁") == "");
}

}  // namespace
}  // namespace ctc::testing
