// The tests with a hidden tag need outside tools; scripts/test-outside runs them.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/failures.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

constexpr const char* data_of_odd_shapes = R"(
data Rose a = Rose a (List (Rose a))
data Even a = Stop | Even a (Odd a)
data Odd b = Odd (List (b * Even b))
data Ghost a = Ghost
data Bush = Bush (Rose (N * List Bush)) (Ghost Bush)
data Stream a = End | More (N -> a) (Stream a)
def stream : Stream (List N) = More (fun n => [n]) (More (fun _ => []) End)
def at n = rec stream { End => [] | More f _ with r => f n ++ r }
def sizes = [size (Rose 1 [Rose 2 [], Rose 3 []]), size (Even 2 (Odd [(3, Stop)])),
  size (Bush (Rose (4, [Bush (Rose (0, []) []) Ghost]) []) Ghost), size stream,
  size ([] : List (N -> N)), size (Ghost : Ghost (N -> N)), size ((1, 2), 3, (4, 5))]
def wide n = (n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16)
def ends n =
  match wide n with | (a, _, _, _, _, _, _, _, _, _, _, _, _, _, y, z) => a + y + z end
def untyped n = match (if n then [] else [] : List N) with
  | [] => size ((fun _ => ([] : List N)) n) | x :: _ => x end
def main n = (at n, sizes, ends n + size (wide 0), untyped n)
)";

/// Coq refuses both ways in which `Knot` recurs inside another type.
constexpr const char* data_nested_beyond_coq = R"(
data Even a = Stop | Even a (Odd a)
data Odd a = Odd (Even a)
data Ghost a = Ghost
data Test a = Test (Ghost a -> N)
data Knot = Knot (Even Knot) (List Knot) | Tested (Test Knot) Knot | Loose
def depth k = rec k { Knot _ _ => 5 | Tested (Test f) _ with r => f Ghost + r | Loose => 0 }
def main n =
  let k = Tested (Test (fun _ => n)) (Knot (Even Loose (Odd Stop)) [Loose]) in
  [depth k, size k, size (Even n (Odd Stop))]
)";

constexpr const char* data_with_awkward_names = R"(
import "other.t"
data Set list forall = O | Set list (Set list forall) | True forall
data List type = Nil | Cons type | Type | I | Prop
data Natural t_rec_Natural x1 = Natural t_rec_Natural (Natural t_rec_Natural x1) | A | Σ x1
data A = P | Set1 | Fixpoint | X' | ǅ | 名 A | Ա_b | ࡰ
data Eq where = Show where
data Builtin = None
def A_rect nil left = match nil with | [] => left | pair :: tt => pair + size tt end
def t_size_list t_match = match t_match with | 名 _ => 1 | _ => 2 end
def count s = rec s { O => 0 | Set x _ with r => x + r | True y => y }
def n_A (n : N) (ghost : Eq A) =
  A_rect [n, 1] 0 + t_size_list (名 ࡰ) + count (Set 1 (True 2))
  + size two + size (Cons 1, Show None, ghost)
  + rec (Natural 1 (Σ 2)) { Natural a _ with r => a + r | A => 0 | Σ b => b }
def main n = n_A n (Show P)
)";

/// Each file becomes a module that is named after it.
void export_odd_data(const Shell& shell, const std::string& language,
                     const std::string& extension) {
  shell.write("Shapes.t", data_of_odd_shapes);
  shell.write("Knot.t", data_nested_beyond_coq);
  shell.write("other.t", "data List a = Nil | Cons a (List a)  def two = Cons 1 (Cons 2 Nil)");
  shell.write("A.t", data_with_awkward_names);
  REQUIRE(shell.output(fmt::format("cp cases/tree.t Tree.t && for m in Shapes Knot A Tree; do "
                                   "ctc export $m.t --to {} -o $m.{} || exit; done",
                                   language, extension)) == "");
}

TEST_CASE("an export declares data in its own language") {
  const Shell shell;
  const std::string tree = "ctc export cases/tree.t --to ";
  CHECK_THAT(shell.output(tree + "coq"),
             has("Inductive Tree (a : Set) : Set :=") && has("Fixpoint t_rec_Tree ") &&
                 has("(t : Tree nat) : Tree nat * nat :=") && !has("list") && !has("size"));
  CHECK_THAT(shell.output(tree + "agda"),
             has("data Tree (a : Set) : Set where") && has("main : Tree ℕ → Tree ℕ × ℕ"));
  CHECK_THAT(shell.output(tree + "haskell"),
             has("| Node !(Tree a) !a !(Tree a)\n  deriving (P.Eq, P.Show)"));
  CHECK_THAT(shell.output("ctc export cases/insertion_sort.t --to haskell"),
             has("sort :: [Natural] -> [Natural]") && !has("data "));
}

TEST_CASE("data that the entry does not reach leaves no trace in an export") {
  const Shell shell;
  const std::string definitions = "def t_match list = list + 1  def nil List = t_match List";
  shell.write("plain.t", definitions);
  shell.write("more.t", "data Tree = Leaf  def unused = [(Leaf, 1)]  " + definitions);
  for (const std::string language : {"coq", "agda", "haskell"}) {
    const std::string plain = shell.output("ctc export plain.t --to " + language);
    CHECK_THAT(plain, has("nil ") && !has("_2") && !has("-2"));
    CHECK(shell.output("ctc export more.t --to " + language) == plain);
  }
}

TEST_CASE("an export renames types before constructors and copies only what Coq cannot nest") {
  const Shell shell;
  export_odd_data(shell, "coq", "v");
  CHECK_THAT(shell.output("cat Shapes.v"),
             has("| Rose : a -> list (Rose_type a) -> Rose_type a.") && !has("cannot nest"));
  CHECK_THAT(shell.output("cat Knot.v"), has("cannot nest") && !has("(a : Set)"));
  CHECK_THAT(shell.output("cat A.v"), has("| O_2 : Set_type ") &&
                                          has("| Cons : type -> List type") &&
                                          has("| Cons_2 : a -> List_type a -> List_type a"));
}

TEST_CASE("an export stops at its budget where instances double") {
  const Shell shell;
  std::string text = "data D0 a = D0 a\n";
  for (int level = 1; level <= 30; ++level)
    text +=
        fmt::format("data D{0} a = E{0} | D{0} (D{1} (List a)) (D{1} (a * N))\n", level, level - 1);
  shell.write("doubling.t", text + "def main (d : D30 N) = size d");
  check_failure(shell, "ctc export doubling.t --to agda --budget 100000", 3, "--budget");
  CHECK_THAT(shell.output("ctc export doubling.t --to coq"), has("Definition t_size_D30_type"));
}

TEST_CASE("Coq computes with data of odd shapes and names", "[.coq]") {
  const Shell shell;
  export_odd_data(shell, "coq", "v");
  shell.write("Goals.v", R"(
Module Shapes. Load Shapes. End Shapes.  Module Knot. Load Knot. End Knot.
Module A. Load A. End A.  Module Tree. Load Tree. End Tree.
Open Scope list_scope.
Goal Shapes.main 3 = (3 :: nil, 14 :: 11 :: 17 :: 3 :: 1 :: 1 :: 18 :: nil, 170, 1). reflexivity. Qed.
Goal Knot.main 3 = 8 :: 10 :: 6 :: nil. reflexivity. Qed.
Goal A.main 3 = 26. reflexivity. Qed.
Import Tree.
Goal forall t, mirror (mirror t) = t.
  induction t as [|l L x r R]; [reflexivity|]. unfold mirror in *. simpl. now rewrite L, R.
Qed.
Definition all := (Shapes.main, Knot.main, A.main).
Print Assumptions all.
)");
  CHECK(shell.output("timeout 100 coqc Goals.v 2>&1") == "Closed under the global context\n");
}

TEST_CASE("Agda computes with data of odd shapes and names", "[.agda]") {
  const Shell shell;
  export_odd_data(shell, "agda", "agda");
  shell.write("Goals.agda", R"(
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Sigma
import Shapes
import Knot
import A
open import Tree
_ : Shapes.main 3 ≡ (3 ∷ [] , 14 ∷ 11 ∷ 17 ∷ 3 ∷ 1 ∷ 1 ∷ 18 ∷ [] , 170 , 1)
_ = refl
_ : Knot.main 3 ≡ 8 ∷ 10 ∷ 6 ∷ []
_ = refl
_ : A.main 3 ≡ 26
_ = refl
_ : main (Node (Node Leaf 1 Leaf) 2 Leaf) ≡ (Node Leaf 2 (Node Leaf 1 Leaf) , 3)
_ = refl
)");
  CHECK(shell.output("LC_ALL=C.UTF-8 timeout 100 agda -v0 --safe --no-libraries Goals.agda") == "");
}

TEST_CASE("GHC computes with data of odd shapes and names", "[.haskell]") {
  const Shell shell;
  export_odd_data(shell, "haskell", "hs");
  shell.write("Main.hs", R"(
import qualified Shapes
import qualified Knot
import qualified A
import Tree hiding (main)
main = print (Shapes.main 3, Knot.main 3, A.main 3, mirror (Node (Node Leaf 1 Leaf) 2 Leaf))
)");
  CHECK(shell.output("timeout 100 runghc Main.hs") ==
        "(([3],[14,11,17,3,1,1,18],170,1),[8,10,6],26,Node Leaf 2 (Node Leaf 1 Leaf))\n");
}

}  // namespace
}  // namespace ctc::testing
