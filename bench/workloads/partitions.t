-- Tree recursion: the partitions of n, counted one by one.

def step (count : N -> N -> N) n k =
  if n == 0 then 1
  else if k == 0 then 0
  else if k > n then count n n
  else count (n - k) k + count n (k - 1)

def main n = iter step (3 * n + 1) (fun _ _ => 0) n n
