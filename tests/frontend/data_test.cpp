// Data in the language: declarations, patterns, recursors, threads, and what is refused.
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

constexpr const char* tree_type = "data Tree a = Leaf | Node (Tree a) a (Tree a)\n";

std::string shown(const std::string& text, System system = System::CT) {
  const core::Program program = checked(tree_type + text, system).program;
  return to_string(program.definitions[program.entry].type,
                   evaluation_of(program, {}, {.steps = 100'000}).value);
}

TEST_CASE("data has the values that the manual gives it") {
  const auto [term, value] = GENERATE(table<const char*, const char*>({
      {"1 + 1 :: [3] ++ 4 :: []", "[2, 3, 4]"},
      {"(1 < 2, [[], [0]], Node Leaf (1, 2) Leaf)", "(1, [[], [0]], Node Leaf (1, 2) Leaf)"},
      {"map (Node Leaf 1) [Leaf]", "[Node Leaf 1 Leaf]"},
      {"(size [5, 6], size (3, succ), size 7, size succ, size (Node Leaf 4 Leaf))",
       "(14, 4, 7, 0, 7)"},
      {"match [1, 2] with | [x] => x | [x + 1, succ y] => x + y + 10 | _ => 0 end", "11"},
      {"match (1, [2]), 0 with | (0, _), _ => 0 | (_, y :: _), 0 => y | _, _ => 9 end", "2"},
      {"let (a, (b, c)) = (1, swap (2, 3)) in [a, b, c]", "[1, 3, 2]"},
      {"(fun (a, b) ((c, d) : N × N) => [a, b, c, d]) (1, 2) (3, 4)", "[1, 2, 3, 4]"},
      {"rec [(1, 2), (3, 4)] { (a, b) :: _ with (s, p) => (s + a, p * b) | [] => (0, 1) }",
       "(4, 8)"},
      {"rec (Node Leaf 5 Leaf) { Leaf => 0 | Node _ x _ => x }", "5"},
      {"rec 3 { n + 1 with r => n :: r | 0 => [] }", "[2, 1, 0]"},
  }));
  CHECK(shown(std::string("def main = ") + term, System::T) == value);
}

TEST_CASE("the prelude's functions on pairs and lists have their values") {
  const auto [term, value] = GENERATE(table<const char*, const char*>({
      {"(fst (1, 2), snd (1, 2), swap (1, 2))", "(1, 2, (2, 1))"},
      {"[null [], null [0], head 9 [], head 9 [1, 2], last 9 [], last 9 [1, 2]]",
       "[1, 0, 9, 1, 9, 2]"},
      {"[length [7, 7], sum [2, 3], product [2, 3], maximum [2, 5, 3], elem 3 [2, 3], elem 4 [2]]",
       "[2, 5, 6, 5, 1, 0]"},
      {"[range 2 5, range 5 2, replicate 2 7, tail [1, 2], tail [], concat [[1], [], [2, 3]]]",
       "[[2, 3, 4], [], [7, 7], [2], [], [1, 2, 3]]"},
      {"[map succ [1], concat_map (range 0) [1, 2], filter (lt 1) [1, 2, 3], reverse [1, 2, 3]]",
       "[[2], [0, 0, 1], [2, 3], [3, 2, 1]]"},
      {"[all (lt 1) [2, 1], all (lt 1) [], any (lt 1) [1, 2], foldr sub 1 [9, 5], foldl sub 9 [1, "
       "5]]",
       "[0, 1, 1, 5, 3]"},
      {"[take 2 [1, 2, 3], take (10 ^ 30) [1], drop 2 [1, 2, 3], drop (10 ^ 30) [1], [nth 9 1 [4, "
       "5]]]",
       "[[1, 2], [1], [3], [], [5]]"},
      {"(zip [1, 2] [3], zip_with add [1] [2, 3], unzip [(1, 2), (3, 4)])",
       "([(1, 3)], [3], ([1, 3], [2, 4]))"},
  }));
  CHECK(shown(std::string("def main = ") + term, System::T) == value);
}

TEST_CASE("constructors need their fields, and lets and previous values wait") {
  const std::string huge = "def huge = 2 ^ 2 ^ 70\n";
  CHECK_THROWS_AS(shown(huge + "def main = null [huge]"), Error);
  CHECK(shown(huge + "def main = let xs = [huge] in 1") == "1");
  CHECK(shown(huge + "def main = let (a, b) = swap (1, huge) in if 0 then a else 2") == "2");
  CHECK(shown(huge + "def main = rec [1, 0] { [] => huge | x :: _ with r => x || r }") == "1");
  CHECK(shown(huge + "def f (p : N * N) | 0 => 7 | n + 1 => f (1, 2) n\n"
                     "def main = f (swap (huge, 0)) 0 + f (swap (huge, 0)) 3") == "14");
}

TEST_CASE("the level of data is that of its fields, and matching does not count in T") {
  const auto level = [](const std::string& text, System system) {
    return checked(text, system).level;
  };
  CHECK(level("def f (x : List (N * N)) = x", System::CT) == 0);
  CHECK(level("def f (x : List (N -> N)) = x", System::CT) == 1);
  CHECK(level("data P a = P (a -> N) def f (x : P (P N)) = x", System::CT) == 2);
  CHECK(level("data P a = P N def f (x : P (N -> N)) = x", System::CT) == 0);
  CHECK(level("data A = A B data B = E | B A (N -> N) def f (x : A) = x", System::CT) == 1);
  CHECK(level("def f n (x : List (N -> N)) = if n then x else tail x", System::T) == 0);
  CHECK(level("def f (x : List (N -> N)) = length x", System::T) == 0);
  CHECK(level("def f n = replicate n succ", System::T) == 1);
}

TEST_CASE("threads run through fields, rebuilt values and tuples") {
  const std::string text = GENERATE(
      as<std::string>{}, "def f | [] => 0 | x :: xs => f xs",
      "def f | [], _ => 0 | x :: xs, [] => f xs [x, x] | x :: xs, _ :: ys => f (x :: xs) ys",
      "def f | [], 0 => 0 | [], n + 1 => f [] n | _ :: xs, n => f xs (n + 5)",
      "def f | Node l 0 r, n + 1 => let t = Node l 0 r in f t n | Node l _ _, _ => f l 9 | _, _ => "
      "0",
      "def f | [] => 0 | x :: xs => g x + f xs def g | 0 => 0 | n + 1 => g n",
      "def f xs ys = match (xs, ys) with | ([], _) => 0 | (_ :: t, _) => f ys t end",
      "def f p = let (a, b) = p in if a == 0 then b else f (a - 1, b + 1)",
      "def f c p = let (a, b) = p in if c then 0 else if a then f c (a - 1, b) else b",
      "def f | ((0, _), c) => c | ((a + 1, b), c) => let q = (a, c) in f (q, b)",
      "def f p = g p def g | (0, _) => 0 | (a + 1, b) => f (b, a)",
      "data R = E | R (N * R) R def f | (n, E) => n | (_, R p r) => f p + f (0, r)",
      "def f (p : N * N) = rec [p] { [] => 0 | (a, _) :: _ => a }");
  CHECK(refusal_of(tree_type + text, System::CT) == "");
}

TEST_CASE("a value that is not quite rebuilt has no thread") {
  const std::string text = GENERATE(as<std::string>{}, "def f | [] => 0 | x :: xs => f (x :: xs)",
                                    "def f | x :: xs, n + 1 => f (x + 1 :: xs) n | x + 1 :: xs, 0 "
                                    "=> f xs 5 + f (0 :: 0 :: xs) 1 | _, _ => 0",
                                    "def f | Leaf => 0 | Node l x r => f (Node r x l)",
                                    "def f | (0, _) => 0 | (a + 1, b) => f (b + 1, a + 1)",
                                    "def f | [] => f [] | _ :: xs => f xs",
                                    "data B = B (N -> List N) def f | [] => 0 | x :: _ => g (B "
                                    "(fun n => [n])) def g | B h => f (h 0)");
  CHECK_THAT(refusal_of(tree_type + text, System::CT), has("progress"));
}

TEST_CASE("bad uses of data are refused, with the reason") {
  const auto [text, reason] = GENERATE(table<const char*, const char*>({
      {"data B a = B (a -> N) data C = C (B C)", "reaches itself here through a function"},
      {"data A = A (List B) data B = B (N -> A)", "through a function"},
      {"data P a = E | P (P (a * a))", "other parameters"},
      {"data A a b = E | A (A b a)", "other parameters"},
      {"data A = A B data B = B (N * A)", "has no values"},
      {"data O a = O a data A = A (O A)", "has no values"},
      {"data A = A b", "`b` is not a parameter"},
      {"data A a a = A", "named twice"},
      {"data a = A", "starts with a capital"},
      {"data A = b", "starts with a capital"},
      {"data A = Z | S A", "`S` is the successor"},
      {"data N = Z", "cannot be declared"},
      {"data A = A N -> N", "needs parentheses"},
      {"data A = Leaf", "`Leaf` is defined twice"},
      {"data Tree = T", "`Tree` is defined twice"},
      {"def Leaf = 0", "`Leaf` is defined twice"},
      {"def f (t : Tree) = 0", "takes 1 argument, but has 0"},
      {"def f (t : Tre N) = 0", "did you mean `Tree`?"},
      {"def f | Leaf => 0 | Node l r => 1", "`Node` has 3 fields"},
      {"def f | Node _ _ _ => 0 | Laef => 1", "did you mean `Leaf`?"},
      {"def f | Nod _ _ _ => 0", "did you mean `Node`?"},
      {"def f | [] + 1 => 0", "no successor"},
      {"def f | (x, x) => 0", "bound twice"},
      {"def f | [] => 0 | [_] => 1", "no clause fits `0 :: 0 :: _`"},
      {"def f | (0, _) => 0 | (_, Leaf) => 1", "no clause fits `(1, Node _ 0 _)`"},
      {"def f | [] => 0 | [] :: _ => 1", "no clause fits `(0 :: _) :: _`"},
      {"def f t = rec t { Leaf => 0 }", "missing: `rec` has none for `Node`"},
      {"def f t = rec t { Leaf => 0 | Leaf => 1 }", "already"},
      {"def f t = rec t { Leaf => 0 | [] => 1 }", "different types"},
      {"def f t = rec t { Leaf => 0 | Node _ _ _ with l => l }", "has 2 fields"},
      {"def f t = rec t { Leaf => 0 | Node Leaf _ _ => 1 }", "variables for its fields"},
      {"def f t = rec t { Leaf => 0 | _ => 1 }", "starts with a constructor"},
      {"def f : List N = [1, succ]", "test:2:22: error"},
      {"def f = (1, 2) + 1", "`N * N`, where type `N`"},
      {"data List a = E def f : List N = [1]", "two types of one name"},
      {"def f = [1] == [1]", "only numbers can be compared"},
      {"data B = B of N * N", "there is no `of` here"},
      {"data B = B [N]", "`(List a)`"},
      {"data B = B N def f = let B x = B 1 in x", "`let (B x) = e in b`"},
      {"def f x = x :: x", "no finite type"},
      {"def f x xs = x : xs", "`x :: xs`"},
      {"def f (x : N) xs : List N = (x : xs)", "`x :: xs`"},
      {"def f | [] => 0 | (x : xs) => 1", "`x :: xs`"},
      {"def f xs = case xs of [] -> 0", "`match xs with"},
      {"def f (xs : [N]) = 0", "`List a`"},
      {"def f (p : (N, N)) = 0", "`a * b`"},
      {"def f = [1; 2]", "separated by commas"},
      {"def f = Cons 1 Nil", "`x :: xs`"},
      {"def f = 0\ntype T = A | B", "`data Tree a"},
  }));
  CHECK_THAT(refusal_of(tree_type + std::string(text), System::CT), has(reason));
}

TEST_CASE("a refused type is one error, however often it is used") {
  const std::string message =
      refusal_of("data A = A A\ndata B = B A\ndef f (x : B) = A\ndef g | B _ => 0");
  CHECK_THAT(message, has("test:1:") && !has("test:2:") && !has("test:3:") && !has("test:4:"));
}

TEST_CASE("the words of data are still names, and a file's own types hide others") {
  CHECK(value_of("def f data X = data\ndata T = A | B\ndef g | X => X\ndef main = f (g 2) A") ==
        "2");
  CHECK(value_of("def main = let data x = x in let List size = size in data (List 3)") == "3");
  CHECK(value_of("def append x = 0 def main = length ([1] ++ [2])") == "2");
  CHECK(value_of("data List = E | C N List data Nat = Z | Next Nat\n"
                 "def f (x : Nat) (y : List) = size x + size y def main = f (Next Z) (C 4 E)") ==
        "8");
  const Shell shell;
  shell.write("a.t", "data T = A N");
  shell.write("b.t", "data T = A N N");
  shell.write("one.t", "import \"a.t\" def main (t : T) = A 1");
  shell.write("both.t", "import \"a.t\" import \"b.t\" def main = A");
  CHECK(shell.output("ctc check one.t") == "main : T -> T  (T_0)\n");
  CHECK_THAT(shell.run("ctc check both.t").err, has("more than one import"));
}

TEST_CASE("derivations construct, match and recurse on data") {
  const std::string length = R"(derivation len {
    root : List N => N by case (empty, more)
    empty : => N by zero
    more : N, List N => N by cut (again, next)
    again : N, List N => N by wk 1 (root)
    next : N, List N, N => N by struct 3 (one)
    one : N => N by succ })";
  CHECK(shown(length + "def main = len [5, 5]") == "2");
  CHECK_THAT(refusal_of(length, System::T), has("is on a cycle"));
  CHECK(shown(R"(derivation left {
    root : Tree N => List N by rec (leaf, node)
    leaf : => List N by con []
    node : Tree N, N, Tree N, List N, List N => List N by struct 2 4 (link)
    link : N, List N => List N by con :: }
    derivation pair { a : N, N => N * N by con * }
    derivation big { a : Tree N => N by size }
    def main = (left (Node (Node Leaf 1 Leaf) 2 Leaf), pair 1 2, big Leaf))",
              System::T) == "([2, 1], (1, 2), 1)");
  const auto [steps, reason] = GENERATE(table<const char*, const char*>({
      {"a : N => List N by con ::", "the types of its fields"},
      {"a : => List N by con Leaf", "no constructor of `List N`"},
      {"a : List N => N by case (z) z : => N by zero", "has 2 premisses"},
      {"a : List N => N by case (z, z) z : => N by zero",
       "`N, List N => N` as its premiss for `::`"},
      {"a : List N => N by cond (z, z) z : => N by zero", "`N` at position 1"},
      {"a : N -> N => N by case (z, z) z : => N by zero", "or a data type"},
      {"a : N => N by size", "for a data type"},
      {"a : List N => N by use size", "`use` names a definition"},
  }));
  CHECK_THAT(refusal_of(std::string("derivation d { ") + steps + " }", System::CT), has(reason));
}

}  // namespace
}  // namespace ctc::testing
