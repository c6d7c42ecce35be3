-- Mutual and nested types that hold functions of several types, with `rec`, `match` and `size`.
-- level: T_1
-- lowers: 0
-- run: 2 3 = 58
data Rose = Rose (N -> N) (List Rose) Mark
data Mark = Plain | Weighed N (N -> N -> N * N) Rose
def leaf (n : N) : Rose = Rose (fun x => x + n) [] Plain
def grown (n : N) : Rose =
  rec n {
    0 => leaf 1
    | succ i with t => Rose (fun x => x * 2) [t, leaf i] (Weighed i (fun x y => (y, x + i)) t)
  }
def at_root (t : Rose) (x : N) : N = match t with | Rose f _ _ => f x end
def weight (m : Mark) (x : N) : N =
  match m with | Plain => 0 | Weighed n g t => let (a, b) = g n x in a + at_root t b end
def main (n x : N) : N =
  match grown n with
  | Rose f ts m => rec ts { [] => f x | t :: _ with r => at_root t r } + weight m x + size (grown n)
  end
