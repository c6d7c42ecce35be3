-- At level 1: fields whose functions take and give high data, beside functions that are kept.
-- level: T_2
-- lowers: 1
-- run: 2 = 45
-- repeats: the making of a table
data Tree = Tip ((N -> N) -> N) | Fork Tree (N -> N) Tree | Skip Tree
data Maker = Maker (N -> Tree) ((N -> N) -> List Tree)
def total (t : Tree) (f : N -> N) : N =
  rec t { Tip g => g f | Fork _ h _ with l r => h l + r | Skip _ with r => r + 1 }
def tree (n : N) : Tree =
  rec n { 0 => Tip (fun f => f 1) | succ i with t => Fork t (fun x => x + i) (Skip t) }
def maker (n : N) : Maker =
  rec n {
    0 => Maker tree (fun f => [tree (f 0)])
    | succ _ with m => match m with | Maker a b => Maker (fun k => Skip (a k)) (fun f => a 1 :: b f) end
  }
def uses (n : N) : List (Tree -> N) = [fun t => total t succ, fun t => size t + n]
def main (n : N) : N =
  match maker n with
  | Maker a b => rec (uses n) { [] => size (b succ) | u :: _ with r => u (a n) + r }
  end
