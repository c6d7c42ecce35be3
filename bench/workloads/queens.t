-- Backtracking with a function as the table: the ways to place n queens.

-- A board says whether a column is safe, `distance` rows below its last queen.
def place (safe : N -> N -> N) (queen : N) : N -> N -> N =
  fun column distance =>
    column != queen && column + distance != queen && column != queen + distance
    && safe column (distance + 1)

def main n =
  rec (fun _ => 1)
      (fun _ solutions safe =>
         rec 0 (fun c total => total + (if safe c 1 then solutions (place safe c) else 0)) n)
      n (fun _ _ => 1)
