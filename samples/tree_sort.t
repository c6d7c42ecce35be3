-- Sorting through a search tree, with nothing but the recursors of lists and trees.
-- level: T_0
-- run: '[3, 1, 4, 1, 5]' = [1, 1, 3, 4, 5]

data Tree a = Leaf | Node (Tree a) a (Tree a)

-- A result that is not needed is not computed, so this follows one path.
def insert (x : N) (t : Tree N) : Tree N =
  rec t {
    Leaf => Node Leaf x Leaf
    | Node left y right with into_left into_right =>
      if x < y then Node into_left y right else Node left y into_right
  }

def flatten (t : Tree a) : List a = rec t { Leaf => [] | Node _ x _ with l r => l ++ x :: r }

def sort (xs : List N) : List N = flatten (rec xs { [] => Leaf | x :: _ with t => insert x t })
