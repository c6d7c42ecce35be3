// Data on the command line, on standard input and on standard output.
#include <fmt/format.h>

#include "support/failures.hpp"

namespace ctc::testing {
namespace {

/// A folder with `./same`, which prints its arguments and checks that it frees them.
struct Echo : Shell {
  Echo(const std::string& parameters, const std::string& result) {
    write("same.t", fmt::format("data Tree a = Leaf | Node (Tree a) a (Tree a)\n"
                                "data Ord = Null | Ω (List Ord) | 𝐀\n"
                                "def same {} = {}",
                                parameters, result));
    REQUIRE(output("ctc compile same.t -O0 --stress") == "");
  }

  [[nodiscard]] Outcome given(const std::string& input) const {
    write("input", input);
    return run("./same <input");
  }
};

using Examples = std::initializer_list<std::pair<std::string, std::string>>;

TEST_CASE("values are read and printed as the source spells them") {
  const Echo shell("(x : List (List (N * Tree Ord)))", "x");
  const std::string big = "[[(18446744073709551616, Leaf), (9223372036854775808, Leaf)], []]";
  const std::string nested = "[[(1, Node (Node Leaf Null Leaf) (Ω [Ω [], 𝐀]) Leaf)]]";
  for (const auto& [text, printed] : Examples{{"[]", "[]"},
                                              {big, big},
                                              {nested, nested},
                                              {" ( ( [ ( [ ] ) ] ) ) ", "[[]]"},
                                              {"[]::[]", "[[]]"},
                                              {"[] :: [[]]", "[[], []]"},
                                              {"((01,Leaf)::[])::([]::[])", "[[(1, Leaf)], []]"},
                                              {"[((((2),(Node(Leaf)(Ω(Null::[]))Leaf))) :: [])]",
                                               "[[(2, Node Leaf (Ω [Null]) Leaf)]]"}}) {
    INFO(text);
    CHECK(shell.output("./same '" + text + "'") == printed + "\n");
    CHECK(shell.output("ctc run same.t --interpret '" + text + "'") == printed + "\n");
    CHECK(shell.given(text).out == printed + "\n");
  }
}

TEST_CASE("a line may hold several values as people and spreadsheets write them") {
  const Echo shell("(t : Tree Ord) (xs : List N) (n : N) (p : N * N)", "(t, xs, n, p)");
  const std::string printed = "(Node Leaf (Ω [𝐀]) Leaf, [1, 2], 3, (4, 5))\n";
  for (const std::string line : {"(Node Leaf (Ω [𝐀]) Leaf) [1, 2] 3 (4, 5)",
                                 "Node Leaf (Ω [𝐀]) Leaf\t1::2::[]\t(3)\t(4,5)\t",
                                 "Node Leaf (Ω [𝐀]) Leaf,[1, 2],3.0,(4, 5),,\r\n",
                                 "Node Leaf (Ω [𝐀]) Leaf;1 :: [2];3,0;(4, 5);",
                                 R"x("Node Leaf (Ω [𝐀]) Leaf","[1, 2]",3,"(4, 5)")x",
                                 R"x("Node Leaf (Ω [𝐀]) Leaf" "1 :: [2]" "3" "(4, 5)")x"}) {
    INFO(line);
    CHECK(shell.given(line).out == printed);
  }
  CHECK(shell.output("iconv -f UTF-8 -t UTF-16 input | ./same") == printed);
  CHECK(shell.output("ctc run same.t -O0 <input") == printed);
}

TEST_CASE("a wrong value is refused with its place and what was expected") {
  const Echo shell("(n : N) (x : List (N * Tree Ord))", "x");
  for (const auto& [text, column, complaint] :
       std::initializer_list<std::tuple<std::string, int, std::string>>{
           {"7", 1, "a list of type `List (N * Tree Ord)`, but found `7`"},
           {"[(1, Leaf)", 11, "`,` or `]`, but the value ends here"},
           {"[(1, Leaf); (2, Leaf)]", 11, "`,` or `]`, but found `;`"},
           {"[(1, Leaf),]", 12, "a tuple of type `N * Tree Ord`, but found `]`"},
           {"[(1, Leaf, 2)]", 10, "`)`, but found `,`"},
           {"[(-1, Leaf)]", 3, "a decimal numeral, but found `-1`"},
           {"[(1, Null)]", 6, "a constructor of `Tree Ord`, but found `Null`"},
           {"[(1, Node Leaf 𝐀)]", 17, "a constructor of `Tree Ord`, but found `)`"},
           {"[(1, Node Leaf Ω [] Leaf)]", 16, "`(` around `Ω` and its fields"},
           {"(1, Leaf) : []", 11, "`::`, but found `:`"},
           {"[(99999999999999999999, Leaf)]]", 31, "the end of the value, but found `]`"}}) {
    INFO(text);
    check_failure(shell, "./same 0 '" + text + "'", 2,
                  fmt::format("argument 2, column {}: expected {}", column, complaint));
    const Outcome outcome = shell.given("0 []\n0 " + text + "\n0 []\n");
    CHECK(outcome.status == 2);
    CHECK(outcome.out == "[]\n");
    CHECK_THAT(outcome.err, has(fmt::format("line 2 of standard input, column {}: expected {}",
                                            column + 2, complaint)));
    check_failure(shell, "ctc run same.t --interpret 0 '" + text + "'", 2, "<argument 2>:1:");
  }
  check_failure(shell, "./same 0 [ ]", 2, "takes 2 arguments, not 3; put a value that has spaces");
}

TEST_CASE("a value of any depth is read and printed with no stack") {
  const Echo shell("(t : Tree N)", "(size t, t)");
  constexpr std::size_t depth = 300'000;
  std::string tree;
  for (std::size_t level = 0; level < depth; ++level) tree += "Node (";
  tree += "Node Leaf 0 Leaf";
  for (std::size_t level = 0; level < depth; ++level) tree += ") 0 Leaf";
  shell.write("input", tree);
  const std::string printed = fmt::format("({}, {})\n", (2 * depth) + 3, tree);
  CHECK(static_cast<bool>(shell.output("./same --stack 128K <input") == printed));
  check_failure(shell, "./same --memory 1M <input", 3, "--memory raises it");
  check_failure(shell, "./same --memory 10M <input", 3, "--memory raises it");
  check_failure(shell, "head -c 1000000 input | ./same --stack 128K", 2, "the value ends here");
}

TEST_CASE("a list of ten million is printed and read back") {
  const Shell shell;
  shell.write("count.t", "def main n = range 0 n");
  shell.write("total.t", "def main (xs : List N) = (length xs, size xs)");
  CHECK(shell.output("ctc compile count.t && ctc compile total.t && ./count 10000000 | ./total") ==
        "(10000000, 50000005000001)\n");
  check_failure(shell, "./count 10000000 --memory 10M", 3, "--memory raises it");
}

TEST_CASE("printing a vast value stops when the reader has left") {
  const Echo shell("(n : N)", "iter (fun t => Node t 1 t) n Leaf");
  CHECK(shell.output("{ timeout 60 ./same 100; echo $? >status; } | head -c 10; cat status") ==
        "Node (Node0\n");
}

TEST_CASE("run compiles in terms but not values") {
  const Shell shell;
  shell.write("f.t",
              "def main (fs : List (N -> N)) (xs ys : List N) = map (head succ fs) (xs ++ ys)");
  const Outcome outcome =
      shell.run("ctc run f.t '[mul 2]' 'range 0 3' '[4321]' --dump-after general");
  CHECK(outcome.out == "[0, 2, 4, 8642]\n");
  CHECK_THAT(outcome.err, !has("4321"));
  CHECK(shell.output("ctc run f.t --interpret [] 'range 0 3' '[4321]'") == "[1, 2, 3, 4322]\n");
  check_failure(shell, "ctc run f.t", 2, "takes 3 arguments, not 0");
  check_failure(shell, "ctc compile f.t", 1, "takes no functions, even inside data");
}

TEST_CASE("an entry must fit the way it is called") {
  const Shell shell;
  shell.write("f.t", "def pair (n : N) = (n, n)  def main (n : N) = [add n]");
  for (const char* command : {"ctc run f.t 1", "ctc run f.t 1 --interpret", "ctc compile f.t"})
    check_failure(shell, command, 1, "`List (N -> N)` holds a function");
  check_failure(shell, "ctc compile f.t --entry pair --emit lib", 1,
                "a library takes and returns numbers only");
}

}  // namespace
}  // namespace ctc::testing
